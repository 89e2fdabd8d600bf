import { cpSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { sweep } from '../../../src/index.js';
import { cli } from '../../support/cli.js';
import { file, folder, table, tables } from '../../support/index.js';

const market = { types: [table('poor', [1, 0.3]), table('rich', [1, 0.9])] };
const SEQUENCES = { 'a.txt': 'poor\n', 'b.txt': 'rich\n' };
const BUYERS = "buyers: function* () { for (;;) yield* ['poor', 'rich']; }";
const ONE_RUN = ['--rounds', '3', '--seeds', '1', '--json'];

function inOrder(letters) {
  const phases = [...letters].map((letter) => ({
    rounds: 1,
    buyers: { kind: 'sequence', file: `${letter}.txt` },
  }));
  return JSON.stringify({ market, buyers: { kind: 'phases', phases } });
}

const seller = (price) =>
  `{ name: 'mine', create: () => ({ post: () => [{ upTo: 1, price: ${price} }], observe() {} }) }`;

const CHANGED = { status: 2, stderr: expect.stringContaining('has changed') };

test.each(['abb', 'aab'])('files in the order aba are another sweep than in the order %s', async (order) => {
  const cwd = folder({ ...SEQUENCES, 's.json': inOrder('aba') });
  const { out } = (await cli(['sweep', 's.json', ...ONE_RUN], cwd)).json();
  writeFileSync(join(cwd, 's.json'), inOrder(order));
  expect(await cli(['sweep', 's.json', ...ONE_RUN, '--out', out], cwd)).toMatchObject(CHANGED);
  expect((await cli(['sweep', 's.json', ...ONE_RUN], cwd)).json().skipped).toBe(0);
});

test.each([
  ['the scenario imports both', "import './a.mjs'; import './b.mjs';", '', ''],
  ['they import each other', '', "import './b.mjs';", "import './a.mjs';"],
])('two learners of one name are told apart when %s', async (_, inScenario, inA, inB) => {
  const cwd = folder({
    's.mjs': `${inScenario} export default { market: ${JSON.stringify(market)}, ${BUYERS} };`,
    'a.mjs': `${inA} export default ${seller(0.1)};`,
    'b.mjs': `${inB} export default ${seller(0.2)};`,
  });
  const swept = (learner) => cli(['sweep', 's.mjs', ...ONE_RUN, '--learner', learner, '--out', 'out'], cwd);
  expect((await swept('a.mjs')).status).toBe(0);
  expect(await swept('b.mjs')).toMatchObject(CHANGED);
  expect((await swept('a.mjs')).json().skipped).toBe(1);
});

test("a scenario's own learner is not the file of the same name that it imports", async () => {
  const cwd = folder({
    's.mjs': `import './a.mjs'; export default { market: ${JSON.stringify(market)}, learner: ${seller(0.2)}, ${BUYERS} };`,
    'a.mjs': `export default ${seller(0.1)};`,
  });
  const args = ['sweep', 's.mjs', ...ONE_RUN, '--out', 'out'];
  expect((await cli(args, cwd)).status).toBe(0);
  expect(await cli([...args, '--learner', 'a.mjs'], cwd)).toMatchObject(CHANGED);
});

test('released folders keep their names, and one that lacks the places of its files says so once', async () => {
  const cwd = folder();
  cpSync('test/fixtures/files-v3', cwd, { recursive: true });
  const swept = (name) => cli(['sweep', `${name}.json`, ...ONE_RUN], cwd);
  for (const [name, note] of [
    ['aaa', /^$/],
    ['ab', /^$/],
    ['aba', /which file stands where/],
    ['aba', /^$/],
  ]) {
    const { json, stderr } = await swept(name);
    expect([json().skipped, stderr]).toEqual([1, expect.stringMatching(note)]);
  }
  writeFileSync(join(cwd, 'aba.json'), inOrder('abb'));
  expect((await swept('aba')).json().skipped).toBe(0);
});

test('a scenario object with code gives what its module gives, also beside other learners', async () => {
  const path = file(
    's.mjs',
    `export default { name: 's', market: ${JSON.stringify(market)}, rounds: 20, ${BUYERS},
      learner: { name: 'mine', params: { most: 1 },
        create: ({ random, params }) => ({ post: () => [{ upTo: 1, price: params.most * random() }], observe() {} }) } };`,
  );
  const { default: object } = await import(pathToFileURL(path).href);
  const counting = file('counting.mjs', `let posts = 0; export default ${seller('++posts / 100')};`);
  for (const design of [{ set: { 'learner.most': [0.5, 1] } }, { learners: ['oracle', counting] }]) {
    const options = { ...design, seeds: 2, workers: 1 };
    const held = await sweep(object, { ...options, out: folder() });
    expect(held.runs).toHaveLength(4);
    expect(tables(held.out)).toEqual(tables((await sweep(path, { ...options, out: folder() })).out));
  }
});

test("a plug-in that is set in a module's scenario replaces the module's own", async () => {
  const path = file(
    's.mjs',
    `export default { market: ${JSON.stringify(market)}, learner: ${seller(0.1)} };`,
  );
  const learner = { name: 'other', create: () => ({ post: () => [{ upTo: 1, price: 0.25 }], observe() {} }) };
  const { runs } = await sweep(path, { set: { learner: [learner] }, rounds: [4], seeds: 1, out: folder() });
  expect(runs[0].revenue).toBe(1);
});
