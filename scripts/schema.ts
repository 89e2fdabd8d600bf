// Writes scenario.schema.json, the JSON Schema of YAML and JSON scenarios.
import { writeFileSync } from 'node:fs';
import { jsonSchema } from './json-schema.js';

writeFileSync('scenario.schema.json', `${JSON.stringify(jsonSchema(), null, 2)}\n`);
