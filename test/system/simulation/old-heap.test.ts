import { execFileSync } from 'node:child_process';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { file } from '../../support/index.js';

// These flags make certain what otherwise hits one process in three: a full collection before the loop is compiled.
const FLAGS = [
  '--no-opt',
  '--stress-incremental-marking',
  '--min-semi-space-size=16',
  '--trace-pretenuring-statistics',
  '--allow-natives-syntax',
];

/** How many object literals V8 takes for long-lived while the rounds are played. */
function tenuredLiterals(source, options) {
  const program = file(
    'run.mjs',
    `import { run } from '${pathToFileURL(resolve('dist/src/index.js'))}';
     const onProgress = ({ task, done }) => task === 'rounds' && done === 0 && %GlobalPrint('BEGIN');
     await run('${source}', { rounds: 1e5, seed: 1, log: false, onProgress, ${options} }).summary;`,
  );
  const printed = execFileSync(process.execPath, [...FLAGS, program], {
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  return printed.slice(printed.indexOf('BEGIN')).match(/(undecided|maybe tenure) => tenure/g)?.length ?? 0;
}

test.each(['table', 'direct'])('nothing that a round makes on %s goes to the old heap', (engine) =>
  expect(tenuredLiterals('three-tiers', `engine: '${engine}'`)).toBe(0),
);

test('a literal that is stored in every round would go there', () => {
  const learner = `{ name: 'keeper', create: ({ candidates }) => ({
    post: () => candidates[0], observe({ round }) { this.last = { round }; } }) }`;
  expect(tenuredLiterals('three-tiers', `engine: 'table', learner: ${learner}`)).toBeGreaterThan(0);
});
