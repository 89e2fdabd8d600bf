// Draws the README's picture.
import { drawPlan } from '../dist/src/index.js';

await drawPlan('digits', { out: 'docs/images/digits.svg', force: true });
