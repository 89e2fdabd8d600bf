import { execFileSync, spawnSync } from 'node:child_process';
import { delimiter, resolve } from 'node:path';
import { folder } from '../../support/index.js';
import { CLI, program } from '../../support/processes.js';

const onPath = program('python3');
/** The interpreter itself, since a version manager's script takes longer to start than most tests to run. */
export const python =
  onPath && execFileSync(onPath, ['-c', 'import sys; print(sys.executable)'], { encoding: 'utf8' }).trim();

const env = {
  ...process.env,
  PYTHONPATH: [resolve('python'), process.env.PYTHONPATH].filter(Boolean).join(delimiter),
  DATAMARKET: `"${process.execPath}" "${CLI}"`,
  PYTHONUNBUFFERED: '',
};

/** Python, with the package on its path. */
export const inPython = (args, { input = '', cwd = folder() } = {}) =>
  spawnSync(python, args, { cwd, env, input, encoding: 'utf8' });

/** Debian has no Gymnasium, so even CI may skip its tests. */
export function hasGymnasium() {
  const isThere = Boolean(python) && inPython(['-c', 'import gymnasium'], { cwd: '.' }).status === 0;
  if (!isThere)
    process.stderr.write('Gymnasium cannot be imported, so the tests that need it are skipped.\n');
  return isThere;
}
