// npm run results [-- section ...] measures the tables and plots of docs/background/results.md again.
import { errorExperiment, exploreExperiment, freeSampleExperiment } from './beliefs.js';
import { collusionExperiment } from './collusion.js';
import { gridExperiments } from './grids.js';
import { boundExperiment, unseenExperiment, wideExperiment } from './guarded.js';
import { regretExperiments, trapExperiment } from './regret.js';
import { stressExperiment, suiteExperiment } from './suite.js';

const sections = {
  suite: suiteExperiment,
  wide: wideExperiment,
  unseen: unseenExperiment,
  bound: boundExperiment,
  stress: stressExperiment,
  grids: gridExperiments,
  regret: regretExperiments,
  trap: trapExperiment,
  errors: errorExperiment,
  explore: exploreExperiment,
  'free-sample': freeSampleExperiment,
  collusion: collusionExperiment,
};
const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(sections);
const unknown = chosen.find((name) => !(name in sections));
if (unknown) throw new Error(`${unknown} is no section. Use ${Object.keys(sections).join(', ')}.`);
for (const name of chosen) await sections[name as keyof typeof sections]();
