// Measures every table and plot of docs/results.md again.
import { gridExperiments } from './grids.js';
import { regretExperiments, trapExperiment } from './regret.js';

await gridExperiments();
await regretExperiments();
await trapExperiment();
