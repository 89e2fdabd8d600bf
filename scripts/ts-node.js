// `node --import ./scripts/ts-node.js file.ts` runs one of the project's own scripts.
import { register } from 'node:module';

process.env.TS_NODE_TRANSPILE_ONLY = 'true';
register('ts-node/esm', import.meta.url);
