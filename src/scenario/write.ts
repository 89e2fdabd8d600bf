import { writeWhole } from '../support/files.js';
import { loadYaml } from '../support/yaml.js';

/** Keys whose values are written on one line. */
const SHORT_KEYS = ['weights', 'pattern', 'points', 'band', 'learner', 'behaviour', 'prices'];

/** As JSON if the path ends so, and otherwise as YAML. */
export function writeScenario(path: string, scenario: object): void {
  writeWhole(path, /\.json$/i.test(path) ? `${JSON.stringify(scenario, null, 2)}\n` : asYaml(scenario));
}

function asYaml(scenario: object): string {
  const { Document, isScalar, visit } = loadYaml();
  const document = new Document(scenario, { aliasDuplicateObjects: false });
  visit(document, {
    Pair(_, { key, value }) {
      const isShort = isScalar(key) && SHORT_KEYS.includes(String(key.value));
      if (isShort && !isScalar(value)) (value as { flow: boolean }).flow = true;
    },
  });
  return document.toString({ lineWidth: 0 });
}
