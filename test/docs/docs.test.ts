import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { delimiter, dirname, join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { check } from '../../src/index.js';
import { CLI, file, folder } from '../support/index.js';

const pages = [
  'README.md',
  ...readdirSync('docs')
    .filter((name) => name.endsWith('.md'))
    .map((name) => join('docs', name)),
];

function blocksOf(page) {
  const matches = readFileSync(page, 'utf8').matchAll(/^```(\w+)(?: file=(\S+))?\n([^]*?)^```/gm);
  return [...matches].map(([, language, name, code]) => ({ language, name, code }));
}

function install(cwd) {
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(resolve('.'), join(cwd, 'node_modules/datamarket'));
  for (const name of ['rxjs', '@types'])
    symlinkSync(resolve('node_modules', name), join(cwd, 'node_modules', name));
}

/** Saves a page's files in a new folder, and runs its commands there. */
function follow(page, prepare = (cwd) => cwd) {
  const blocks = blocksOf(page);
  const cwd = folder(
    Object.fromEntries(blocks.filter(({ name }) => name).map(({ name, code }) => [name, code])),
  );
  const bin = folder();
  symlinkSync(CLI, join(bin, 'datamarket'));
  prepare(cwd);
  const script = blocks.flatMap(({ language, code }) => (language === 'sh' ? code : [])).join('');
  const env = { ...process.env, PATH: `${bin}${delimiter}${process.env.PATH}` };
  return { cwd, output: execFileSync('sh', ['-ec', script], { cwd, env, encoding: 'utf8', stdio: 'pipe' }) };
}

test('the tutorial works with nothing installed, and its TypeScript checks', () => {
  const { cwd, output } = follow('docs/tutorial.md');
  expect(readdirSync(cwd)).toEqual(expect.arrayContaining(['rush.html', 'worst.yaml', 'compared']));
  // The flaw that the page says stress finds.
  expect(Number(/or ([\d.]+) a round/.exec(output)[1])).toBeGreaterThan(0.05);
  install(cwd);
  const flags = ['--noEmit', '--strict', '--module', 'nodenext', '--types', 'node', '--skipLibCheck'];
  execFileSync(
    process.execPath,
    [resolve('node_modules/typescript/bin/tsc'), ...flags, 'rush.ts', 'lately.ts'],
    { cwd },
  );
});

test("the library's example runs", () =>
  expect(follow('docs/library.md', install).output).toMatch(/\[ '.+', '.+', '.+' \]/));

test('the example scenario is valid', async () => {
  expect((await check(file('example.yaml', blocksOf('docs/scenarios.md')[0].code))).types).toHaveLength(3);
});

test('every link leads to a file, and to a heading in it', () => {
  const anchors = (page) =>
    [...readFileSync(page, 'utf8').matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = pages.flatMap((page) =>
    [...readFileSync(page, 'utf8').matchAll(/\]\((?!http)([^)#]*)#?([^)]*)\)/g)]
      .map(([, path, anchor]) => [path ? join(dirname(page), path) : page, anchor])
      .filter(([target, anchor]) => !existsSync(target) || (anchor && !anchors(target).includes(anchor))),
  );
  expect(broken).toEqual([]);
});
