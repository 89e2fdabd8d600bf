import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { check, run } from '../../../src/index.js';
import { loadModule, readModule } from '../../../src/scenario/modules/load.js';
import { folder, market, misbehaving, quiet } from '../../support/index.js';

const load = async (path) => (await loadModule(await readModule(path))).exported;

const around = {
  'package.json': '{ "imports": { "#alias": "./lib/es.mjs" } }',
  'lib/es.mjs':
    'export const url = import.meta.url; export let count = 0; export const bump = () => count++;',
  'lib/common.cjs':
    'module.exports = () => [__dirname, __filename, require("./data.json"), require.resolve("./data.json")];',
  'lib/sloppy.js': 'for (i = 0; i < 3; i++); exports.i = i; exports.self = this === exports;',
  'lib/compiled.cjs': 'exports.__esModule = true; exports.default = 1;',
  'lib/later.cjs': 'module.exports = async () => (await import("./es.mjs")).url;',
  'lib/data.json': '[1, 2]',
  'lib/ping.mjs':
    'import { pong } from "./pong.mjs"; export function ping() { return 1; } export const both = pong();',
  'lib/pong.mjs': 'import { ping } from "./ping.mjs"; export function pong() { return ping() + 1; }',
  'node_modules/dual/package.json':
    '{ "exports": { "module": "./no.mjs", "import": "./es.mjs", "require": "./common.cjs" } }',
  'node_modules/dual/es.mjs': 'export default "imported";',
  'node_modules/dual/common.cjs': 'module.exports = "required";',
  'node_modules/reader/index.js':
    'module.exports = require("fs").readFileSync(__dirname + "/text.txt", "utf8");',
  'node_modules/reader/text.txt': 'its own file',
};

test.each([
  [
    'a.mjs',
    'import fs from "node:fs"; import path from "path"; export default [fs.existsSync("."), path.sep];',
  ],
  ['a.mjs', 'import common from "./lib/common.cjs"; export default common();'],
  ['a.mjs', 'import { i, self } from "./lib/sloppy.js"; export default [i, self];'],
  ['a.mjs', 'import compiled from "./lib/compiled.cjs"; export default [compiled];'],
  ['a.mjs', 'import later from "./lib/later.cjs"; export default [await later()];'],
  [
    'a.mjs',
    '#!/usr/bin/env node\nimport { url } from "#alias"; export default [url, import.meta.url, import.meta.dirname, import.meta.resolve("./x.js")];',
  ],
  ['a.mjs', 'import { count, bump } from "./lib/es.mjs"; bump(); export default [count];'],
  ['a.mjs', 'import { both } from "./lib/ping.mjs"; export default [both];'],
  ['a.mjs', 'import data from "./lib/data.json" with { type: "json" }; export default data;'],
  ['a.mjs', 'import dual from "dual"; import text from "reader"; export default [dual, text];'],
  [
    'a.mjs',
    'const name = "es"; export default [(await import(`./lib/${name}.mjs`)).url, (await import("node:" + "os")).EOL];',
  ],
  ['a.mjs', 'export default [await import("./absent.mjs").catch(({ code }) => code)];'],
  [
    'a.mjs',
    'import { createRequire } from "node:module"; const require = createRequire(import.meta.url); const __dirname = 1; export default [require("dual"), __dirname];',
  ],
  ['a.mjs', '// import "./absent.mjs"\nexport default ["import(x)", "import.meta", "e\u0301".length];'],
  [
    'a.cjs',
    'const name = "data"; module.exports = [require("dual"), require(`./lib/${name}.json`), require("node:path").sep];',
  ],
  ['a.cjs', 'try { require("absent"); } catch ({ code }) { module.exports = [code]; }'],
])('a module gives what it gives in plain Node: %s %#', async (name, source) => {
  const path = join(folder({ ...around, [name]: source }), name);
  const script = `console.log(JSON.stringify((await import(${JSON.stringify(pathToFileURL(path))})).default))`;
  const expected = execFileSync(process.execPath, ['--no-warnings', '--input-type=module', '-e', script], {
    encoding: 'utf8',
  });
  expect(JSON.stringify(await load(path))).toBe(expected.trim());
});

test('TypeScript may use paths, enums, default imports and __dirname, and be saved as UTF-16', async () => {
  const source =
    'import fs from "node:fs"; import { Tier, here } from "@/tier"; export default [Tier.Gold, here, "é", typeof fs.statSync];';
  const root = folder({
    'tsconfig.json': '{ "compilerOptions": { "paths": { "@/*": ["./lib/*"] } } }',
    'lib/tier.ts': 'export enum Tier { Gold = 3 } export const here: string = __dirname;',
    'a.ts': Buffer.from(`\ufeff${source}`, 'utf16le'),
  });
  expect(await load(join(root, 'a.ts'))).toEqual([3, join(root, 'lib'), 'é', 'function']);
});

const scenario = (rest) => `export default { market: ${JSON.stringify(market)}, rounds: 99, ${rest} };`;

test.each([
  [
    {
      's.ts': `import mine from './in side/é.js';\n${scenario('learner: mine')}`,
      'in side/é.ts': misbehaving('mine', 'null.x', 'type A = 1;'),
    },
    /round 50: .*in side\/é\.ts:6\)$/,
  ],
  [
    { 's.ts': `\n\n${scenario('*buyers() {\nthrow new Error("oops"); }')}` },
    /round 1: .*oops \(at .*s\.ts:4\)$/,
  ],
  [
    {
      's.ts': `import buyers from './b.cjs';${scenario('buyers')}`,
      'b.cjs': '\nmodule.exports = () => {\nthrow new Error("oops"); };',
    },
    /b\.cjs:3\)$/,
  ],
  [
    {
      's.ts': `import { map } from 'rxjs';\nconst here = __dirname;\n${scenario('behaviour: { name: "b", create: () => map((v) =>\nv.x.y) }')}`,
    },
    /behaviour "b" threw.*s\.ts:4\)$/,
  ],
  [
    { 's.ts': 'export default { market: { size: 5, types: [{ name: "a", valuation: () =>\nnull.x }] } };' },
    /threw at n = 1.*s\.ts:2\)$/,
  ],
  [{ 's.ts': 'import "./b.js";', 'b.ts': '\n\nconst = 1;' }, /b\.ts:3: the module failed to load/],
  [{ 's.ts': '\nimport "absent";' }, /s\.ts:2: .*"absent".*install the package/],
  [
    { 's.ts': 'import { absent } from "datamarket"; absent();' },
    /s\.ts.*: .*'datamarket' does not provide an export named 'absent'/,
  ],
])("an error is reported at the author's own line: %#", (files, message) =>
  expect(run(join(folder(files), 's.ts'), quiet).summary).rejects.toThrow(message),
);

test('a file that a module requires by itself is run afresh too', async () => {
  const source =
    'import { createRequire } from "node:module"; export default [++createRequire(import.meta.url)("./state.json").count];';
  const path = join(folder({ 'a.mjs': source, 'state.json': '{ "count": 0 }' }), 'a.mjs');
  expect([await load(path), await load(path)]).toEqual([[1], [1]]);
});

test('a module lists what it imports, and not what it only mentions', async () => {
  const root = folder({
    ...around,
    'types.ts': '',
    'a.ts': '// import "./lib/ping.mjs"\nimport type { A } from "./types"; import "#alias"; import "dual";',
  });
  const { files } = await readModule(join(root, 'a.ts'));
  expect(files.map(({ path }) => path.slice(root.length + 1))).toEqual([
    'a.ts',
    'lib/es.mjs',
    'node_modules/dual/es.mjs',
  ]);
});

test.skipIf(process.platform !== 'linux')(
  "modules are still read after the bundler's process was killed",
  async () => {
    const path = join(folder({ 'a.ts': 'export default 7;' }), 'a.ts');
    await load(path);
    const children = readFileSync(`/proc/${process.pid}/task/${process.pid}/children`, 'utf8')
      .trim()
      .split(' ');
    for (const child of children) process.kill(Number(child), 'SIGKILL');
    expect(await load(path)).toBe(7);
  },
);

test('a module over the limit is refused, also where it is imported', () =>
  expect(
    check(join(folder({ 's.ts': 'import "./big.js";', 'big.js': ' '.repeat(5e6) }), 's.ts')),
  ).rejects.toThrow('limit of 4 MB'));
