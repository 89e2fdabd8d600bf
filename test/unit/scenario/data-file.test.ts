import { expect, test } from 'vitest';
import { check } from '../../../src/index.js';
import { resolveScenario } from '../../../src/scenario/resolve.js';
import { file, market } from '../../support/index.js';

async function seedAndNotes(name, text, options = {}) {
  const notes = [];
  const { spec } = await resolveScenario(file(name, text), {
    ...options,
    onNote: (note) => notes.push(note),
  });
  return [spec.seed, notes.join()];
}

const withSeed = (seed) => `market: ${JSON.stringify(market)}\nseed: ${seed} # mine\n`;

test.each([
  ['007', 7],
  ['1.10', 1.1],
  ['1e3', 1000],
  ['0x20000000000001', 2 ** 53],
])('the seed %s stays the number that it was, with a note whose cure works', async (written, number) => {
  expect(await seedAndNotes('s.yaml', withSeed(written))).toEqual([
    number,
    expect.stringContaining(`The seed ${written} is read as the number ${number}`),
  ]);
  const byFlag = await seedAndNotes('s.yaml', withSeed(written), { seed: written });
  expect(byFlag).toEqual([written, '']);
  expect(await seedAndNotes('s.yaml', withSeed(`"${written}"`))).toEqual(byFlag);
});

test('a plain seed gets no note, and one in JSON gets the same as in YAML', async () => {
  expect(await seedAndNotes('s.yaml', withSeed('7'))).toEqual([7, '']);
  const [, note] = await seedAndNotes('s.json', `{"market": ${JSON.stringify(market)}, "seed": 1.10}`);
  expect(note).toContain('1.10 is read as the number 1.1');
});

test.each([
  ['a bracket that closes under its key', ' ', '        '],
  ['a tab before a bracket', '\t', '          '],
])('YAML with %s is read at any size', async (_, gap, closing) => {
  for (const count of [3, 4000]) {
    const points = Array.from({ length: count }, (_, k) => `          [${k + 1}, ${(k + 1) / count}],\n`);
    const text = `market:\n  types:\n    - name: a\n      valuation:\n        kind: table\n        points:${gap}[\n${points.join('')}${closing}]\n`;
    expect((await check(file('s.yaml', text), { rounds: 1 })).types[0].points).toBe(count);
  }
});
