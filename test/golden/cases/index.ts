import { branches } from './branches.js';
import { buyers } from './buyers.js';
import { environments } from './environments.js';
import { learners } from './learners.js';
import { markets } from './markets.js';
import { prices } from './prices.js';
import { replays } from './replays.js';
import { resumes } from './resumes.js';
import { rivals } from './rivals.js';
import { sales } from './sales.js';
import { sweeps } from './sweeps.js';

/** By name. A case takes a `Player`, and resolves to the parts of what a user sees. None imports the source. */
export const CASES = {
  ...learners,
  ...buyers,
  ...markets,
  ...prices,
  ...branches,
  ...resumes,
  ...replays,
  ...environments,
  ...sweeps,
  ...rivals,
  ...sales,
};
