// npm run bench [-- section ...] prints the tables of docs/background/performance.md.
import { cpus } from 'node:os';
import { advice, adviceSpeed, bayes } from './advice.js';
import { engines } from './engines.js';
import { extension } from './extension.js';
import { inputs } from './inputs.js';
import { learning } from './learning.js';
import { curveFiles, CURVES } from './markets.js';
import { planner, powerLaws } from './planner.js';
import { exploring, margins } from './pricing.js';
import { rivals } from './rivals.js';
import { long, memory, workers } from './scale.js';
import { python, startUp, workbench } from './workbench.js';

const sections = {
  'start-up': startUp,
  engines,
  workbench,
  python,
  memory,
  long,
  workers,
  inputs,
  'power-laws': powerLaws,
  learning,
  planner,
  margins,
  exploring,
  extension,
  rivals,
  advice,
  'advice-speed': adviceSpeed,
  bayes,
};
const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(sections);
const unknown = chosen.find((name) => !(name in sections));
if (unknown) throw new Error(`${unknown} is no section. Use ${Object.keys(sections).join(', ')}.`);

console.log(`Node.js ${process.version} on ${cpus().length} cores of ${cpus()[0].model}`);
if (curveFiles().length === 0) console.log(`${CURVES} has no curve files, so the markets are generated.`);
for (const name of chosen) await sections[name as keyof typeof sections]();
