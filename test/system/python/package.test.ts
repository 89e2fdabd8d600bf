import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folder } from '../../support/index.js';
import { python } from './support.js';

const { version, files } = JSON.parse(readFileSync('package.json', 'utf8'));

// Offline, pip cannot fetch what it builds with. `.ci/run` installs that for Debian's own Python.
const builder = [python, '/usr/bin/python3'].find(
  (path) =>
    path && spawnSync(path, ['-c', 'import setuptools.config.pyprojecttoml, wheel, pip']).status === 0,
);

test('the package has the version of datamarket', () =>
  expect(readFileSync('python/pyproject.toml', 'utf8')).toContain(`\nversion = "${version}"\n`));

test.skipIf(!builder && !process.env.CI)('pip installs what npm packs, which has no leftovers', () => {
  const leftovers = ['datamarket/__pycache__/a.pyc', 'build/lib/a.py', 'datamarket.egg-info/PKG-INFO'];
  const cwd = folder({
    'package.json': JSON.stringify({ name: 'packed', version, files }),
    ...Object.fromEntries(leftovers.map((path) => [`python/${path}`, ''])),
  });
  cpSync('python', join(cwd, 'python'), { recursive: true });
  const output = (program, ...args) => execFileSync(program, args, { cwd, encoding: 'utf8', stdio: 'pipe' });
  output('tar', '-xf', output('npm', 'pack', '--offline').trim());
  expect(leftovers.filter((path) => existsSync(join(cwd, 'package/python', path)))).toEqual([]);

  const offline = ['--no-index', '--no-build-isolation', '--disable-pip-version-check'];
  output(builder, '-m', 'pip', 'install', ...offline, '--target', 'site', './package/python');
  expect(existsSync(join(cwd, 'site/datamarket/py.typed'))).toBe(true);
  // -I and -S leave only the standard library.
  const names = 'import sys; sys.path.append("site"); import datamarket; print(*datamarket.__all__)';
  expect(output(builder, '-I', '-S', '-c', names)).toBe(
    'Candidate Curve Feedback Learner Market NoSale Sale Step run\n',
  );
});
