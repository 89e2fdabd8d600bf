import { execFileSync } from 'node:child_process';
import { readFileSync, symlinkSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect, test } from 'vitest';
import { cli } from '../../support/cli.js';
import { folder } from '../../support/index.js';
import { CLI } from '../../support/processes.js';
import { hasGymnasium, inPython, python } from './support.js';

const BRIEFLY = '--rounds 300 --seeds 1 --effort 0.01';

const blocks = [
  ...readFileSync('docs/guides/python.md', 'utf8').matchAll(/^```(\w+)(?: file=(\S+))?\n([^]*?)^```/gm),
];
const files = Object.fromEntries(blocks.flatMap(([, , name, code]) => (name ? [[name, code]] : [])));

function shell(script, cwd) {
  const bin = folder();
  symlinkSync(CLI, join(bin, 'datamarket'));
  const env = { ...process.env, PYTHON: python, PATH: `${bin}${delimiter}${process.env.PATH}` };
  return execFileSync('sh', ['-ec', script], { cwd, env, encoding: 'utf8', stdio: 'pipe' });
}

test.skipIf(!python)("the guide's learner runs, takes its parameter, and is ranked", () => {
  const script = blocks.flatMap(([, language, , code]) => (language === 'sh' ? code : [])).join('');
  const output = shell(script.replace(/datamarket sweep.*/, `$& ${BRIEFLY}`), folder(files));
  const [plain, changed] = output.match(/Revenue +[\d,.]+/g);
  expect(changed).not.toBe(plain);
  expect(output).toMatch(/guarded .*\n.*\bmine\b/);
});

test.skipIf(!hasGymnasium())("the guide's episode runs", () =>
  expect(inPython(['episode.py'], { cwd: folder(files) }).stdout).toMatch(/^Regret: -?\d+\.\d+\n$/),
);

test.skipIf(!python)('init --python prints a command that works, with a starter that learns', async () => {
  const cwd = folder();
  const { stdout } = await cli(['init', 'my learners', '--python'], cwd);
  const { revenue, benchmark } = JSON.parse(shell(`${/datamarket run.*/.exec(stdout)[0]} --json`, cwd));
  expect(revenue / benchmark).toBeGreaterThan(0.85);
  expect((await cli(['init', '--python', '--quotes'], cwd)).stderr).toContain('two starters');
});
