import { map } from 'rxjs';
import { afterEach, expect, test, vi } from 'vitest';
import * as library from '../../src/index.js';
import { file, logOf, market, quiet } from '../support/index.js';

afterEach(() => vi.restoreAllMocks());

function warnings() {
  const heard = [];
  vi.spyOn(process, 'emitWarning').mockImplementation((message) => void heard.push(message));
  return heard;
}

const scenario = { market, rounds: 5, seed: 1 };
const WITHOUT_OPTIONS = /^(define|init$|list$|[A-Z])/;

test.each(Object.keys(library).filter((name) => !WITHOUT_OPTIONS.test(name)))(
  '%s warns of a misspelt option, before anything else can go wrong',
  async (name) => {
    const heard = warnings();
    const options = { onNoet: () => {}, port: name === 'watch' ? -1 : undefined, queue: undefined };
    const result = name === 'worker' ? library.worker(options) : library[name](file('absent.yaml'), options);
    await expect(result.summary ?? result).rejects.toThrow();
    expect(heard).toEqual([`${name}() has no option "onNoet", and ignores it. Did you mean "onNote"?`]);
  },
);

test('the call goes on as it would without the option, and the warning goes to onNote if there is one', async () => {
  const heard = warnings();
  const notes = [];
  const { close } = await library.environment(scenario, {
    sede: 5,
    log: false,
    onNote: (note) => notes.push(note),
  });
  expect(close().seed).toBe(1);
  await library.replay(await logOf(scenario), { wholly: true }).summary;
  expect(notes).toEqual(['environment() has no option "sede", and ignores it. Did you mean "seed"?']);
  expect(heard).toEqual(['replay() has no option "wholly", and ignores it. Remove it.']);
});

test('a definition may hold data of its own, but not a misspelt key of ours', () => {
  const heard = warnings();
  library.defineLearner({ name: 'a', create() {}, prices: [1], note: '' });
  library.defineArrivals({ name: 'b', create() {}, reactiv: true });
  expect(heard).toEqual(['defineArrivals() ignores "reactiv". Did you mean "reactive"?']);
});

test('a behaviour that answers with another key is warned once, and a copied step is not', async () => {
  async function notesFor(answer) {
    const notes = [];
    const behaviour = { name: 'liar', create: () => map(({ choice }) => choice && answer(choice)) };
    await library.run({ ...scenario, behaviour }, { ...quiet, onNote: (note) => notes.push(note) }).summary;
    return notes;
  }
  expect(await notesFor((choice) => ({ ...choice }))).toEqual([]);
  expect(await notesFor((choice) => ({ ...choice, type: 'low' }))).toEqual([
    expect.stringContaining('behaviour "liar" answered with "type", which is ignored'),
  ]);
});
