import { z } from 'zod';
import { scenarioSchema } from '../src/scenario/schema.js';

export function jsonSchema(): object {
  const schema = z.toJSONSchema(scenarioSchema, { io: 'input', target: 'draft-7', unrepresentable: 'any' });
  // Functions come out as branches that allow anything, and a data file cannot hold one.
  const withoutCode = (key: string, value: unknown) =>
    key === 'anyOf' ? (value as object[]).filter((branch) => Object.keys(branch).length > 0) : value;
  return JSON.parse(JSON.stringify({ title: 'datamarket scenario', ...schema }, withoutCode)) as object;
}
