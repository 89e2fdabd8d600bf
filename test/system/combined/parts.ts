import { map } from 'rxjs';
import { table } from '../../support/index.js';

// The pieces that cases are made of. Each piece of code is written once: its text goes into a file for the product,
// and the reference calls the function. `edition` counts the edits of that file, and always changes the play.

export const TYPES = [
  table('low', [2, 0.2], [10, 0.25]),
  table('mid', [3, 0.4], [10, 0.55]),
  table('high', [2, 0.5], [10, 0.95]),
];
/** The same types, measured only so far that they must be extended. */
export const SHORT_TYPES = [
  table('low', [1, 0.15], [2, 0.2], [4, 0.23]),
  table('mid', [1, 0.2], [3, 0.4], [6, 0.5]),
  table('high', [2, 0.5], [3, 0.6], [5, 0.75]),
];
export const NAMES = TYPES.map(({ name }) => name);
export const SEQUENCE_LENGTH = 400;

/** `state` stands at the top of its module, so it shows whether a module was run afresh. */
export const seller = (name, price, state) => ({
  name,
  create: ({ random }) => ({
    post: () => [{ upTo: 10, price: price + (state.sales % 3) / 50 + random() / 10 }],
    observe: ({ kind }) => void (state.sales += Number(kind === 'sale')),
  }),
});

export const generator = (edition) =>
  function* ({ types, random }) {
    for (let round = 0; ; round++) {
      const type = types[random() < 0.5 ? (round + edition) % 3 : 2];
      // Only late, so that a log's version must sometimes be raised.
      yield round > 40 && round % 2 ? { type, id: `p${round % 7}` } : type;
    }
  };

export const reactive = (edition, map) => ({
  name: 'followers',
  reactive: true,
  create: ({ types, random }) =>
    map(({ last }) => types[(Math.floor(2 * random()) + (last?.amount ? 0 : 1) + edition) % 3]),
});

export const hesitant = (edition, map) => ({
  name: 'hesitant',
  create: ({ random }) => map(({ choice }) => (random() < 0.2 + edition / 10 ? undefined : choice)),
});

export const posing = (edition, map) => ({
  name: 'posing',
  create: ({ random }) =>
    map(({ choice }) => (random() < 0.2 + edition / 10 && choice ? { ...choice, as: 'low' } : choice)),
});

export const sequence = (file, edition) =>
  Array.from(
    { length: SEQUENCE_LENGTH },
    (_, k) => NAMES[(k * k + (file === 'a.txt' ? k : 0) + edition) % 3],
  );

const SELLER = `const seller = ${seller};`;

/** Each plug-in's file, with the files that it is made of. Two have one name, and one of those imports the other. */
export const PLUG_INS = {
  'base.mjs': {
    needs: ['base.mjs'],
    text: (edition) =>
      `${SELLER} export const at = (price) => seller('mine', price + ${edition} / 100, { sales: 0 });
       export default at(0.1);`,
    made: (editions) => seller('mine', 0.1 + editions['base.mjs'] / 100, { sales: 0 }),
  },
  'wraps.mjs': {
    needs: ['wraps.mjs', 'base.mjs'],
    text: (edition) => `import { at } from './base.mjs'; export default at(0.4 + ${edition} / 50);`,
    made: (editions) =>
      seller('mine', 0.4 + editions['wraps.mjs'] / 50 + editions['base.mjs'] / 100, { sales: 0 }),
  },
  'other.ts': {
    needs: ['other.ts'],
    text: (edition) =>
      `${SELLER} const price: number = 0.6 + ${edition} / 100; export default seller('other', price, { sales: 0 });`,
    made: (editions) => seller('other', 0.6 + editions['other.ts'] / 100, { sales: 0 }),
  },
};

/** The code that a scenario's module may hold, as its text and as the thing itself. */
export const CODE = {
  generator: { text: (edition) => `(${generator})(${edition})`, made: generator },
  reactive: {
    text: (edition) => `(${reactive})(${edition}, map)`,
    made: (edition) => reactive(edition, map),
  },
  hesitant: {
    text: (edition) => `(${hesitant})(${edition}, map)`,
    made: (edition) => hesitant(edition, map),
  },
  posing: { text: (edition) => `(${posing})(${edition}, map)`, made: (edition) => posing(edition, map) },
  own: {
    text: (edition) => `(${seller})('own', 0.3 + ${edition} / 100, { sales: 0 })`,
    made: (edition) => seller('own', 0.3 + edition / 100, { sales: 0 }),
  },
};
