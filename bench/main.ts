// npm run bench [-- section ...] prints the tables of docs/performance.md.
import { cpus } from 'node:os';
import { engines } from './engines.js';
import { inputs } from './inputs.js';
import { curveFiles, CURVES } from './markets.js';
import { learning, planner, powerLaws } from './planner.js';
import { exploring, margins } from './pricing.js';
import { long, memory, workers } from './scale.js';

const sections = {
  engines,
  memory,
  long,
  workers,
  inputs,
  'power-laws': powerLaws,
  learning,
  planner,
  margins,
  exploring,
};
const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(sections);
const unknown = chosen.find((name) => !(name in sections));
if (unknown) throw new Error(`${unknown} is no section. Use ${Object.keys(sections).join(', ')}.`);

console.log(`Node.js ${process.version} on ${cpus().length} cores of ${cpus()[0].model}`);
for (const name of chosen) {
  if (['planner', 'learning', 'margins'].includes(name) && curveFiles().length === 0) {
    console.log(
      `\nSkipped ${name}: ${CURVES} has no curve files. Point DATAMARKET_CURVES at a folder of NAME-mTYPES.csv.`,
    );
  } else await sections[name as keyof typeof sections]();
}
