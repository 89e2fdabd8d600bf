import type * as Yaml from 'yaml';
import { requireNow } from './package.js';

/** The yaml package is slow to load, and most runs never need it. */
export const loadYaml = () => requireNow('yaml') as typeof Yaml;

const GROUPED_IN_A_STEP = /\b(?:upTo|price)"?:\s*\d{1,3}(?:,\d{3})+(?!\d)/g;

/** Lets a flag hold a step as it was printed, `{upTo: 8,000, price: 1,250}`, which YAML would split at every comma. */
export function withPlainSteps(text: string): string {
  return text.includes('upTo') ? text.replace(GROUPED_IN_A_STEP, (field) => field.replaceAll(',', '')) : text;
}
