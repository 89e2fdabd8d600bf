import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, join } from 'node:path';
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
  'lib/setup.mjs': 'globalThis.setting = "set";',
  'lib/bumps.mjs': 'import { bump } from "./es.mjs"; bump(); export default class Bumps {}',
  'lib/bumps.cjs': 'exports.done = import("./es.mjs").then(({ bump }) => bump());',
  'lib/state.cjs': 'exports.list = [];',
  'lib/again.cjs': 'module.exports = require("./state.cjs");',
  'lib/same-name.mjs': 'export class Tier { static self = Tier; } export function make() {}',
  'lib/early.mjs':
    'import { late } from "../a.mjs"; export let early; try { early = late; } catch ({ name }) { early = name; }',
  'lib/with.cjs': 'with ({ a: 010 }) module.exports = a;',
  'lib/plain.js': 'globalThis.isSloppy = (function () { return this; })() !== undefined;',
  'typed/package.json': '{ "type": "module" }',
  'typed/plain.js': 'globalThis.isStrict = (function () { return this; })() === undefined;',
  'node_modules/setting/index.js': 'module.exports = globalThis.setting; delete globalThis.setting;',
  'node_modules/sync/package.json':
    '{ "exports": { "module-sync": "./sync.mjs", "default": "./other.cjs" } }',
  'node_modules/sync/sync.mjs': 'export const which = "sync";',
  'node_modules/sync/other.cjs': 'exports.which = "other";',
};
const REQUIRE =
  'import { createRequire } from "node:module"; const require = createRequire(import.meta.url);';
const importing = (name) => `await import("./lib/" + ${JSON.stringify(name)})`;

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
  [
    'a.mjs',
    `import { count } from "./lib/es.mjs"; ${importing('bumps.mjs')}; ${importing('bumps.mjs')}; export default [count];`,
  ],
  [
    'a.mjs',
    'import { count } from "./lib/es.mjs"; import { done } from "./lib/bumps.cjs"; await done; export default [count];',
  ],
  [
    'a.mjs',
    `import { bump } from "./lib/es.mjs"; bump(); const other = await import("./lib/es.mjs?v=2"); export default [other.count, other.url, (${importing('es.mjs?v=2')}) === other];`,
  ],
  ['a.mjs', 'import "./lib/setup.mjs"; import setting from "setting"; export default [setting];'],
  [
    'a.mjs',
    'import * as other from "./lib/same-name.mjs"; class Tier {} function make() {} export default [Tier.name, other.Tier.name, make.name, String(other.make)];',
  ],
  ['a.mjs', 'import { early } from "./lib/early.mjs"; export const late = 1; export default [early];'],
  [
    'a.mjs',
    `${REQUIRE} import { which } from "sync"; import dual from "dual"; export default [which, require("sync").which, dual, require("dual")];`,
  ],
  [
    'a.mjs',
    `${REQUIRE} import state from "./lib/state.cjs"; import data from "./lib/data.json" with { type: "json" }; export default [state === require("./lib/state.cjs"), data === require("./lib/data.json")];`,
  ],
  [
    'a.mjs',
    `import module from "module"; const state = module.createRequire(import.meta.url)("./lib/state.cjs"); const again = ${importing('again.cjs')}; export default [Object.keys(again), again.list === state.list];`,
  ],
  [
    'a.mjs',
    `${REQUIRE} import { count } from "./lib/es.mjs"; const bumps = require("./lib/bumps.mjs"); export default [count, require("./lib/es.mjs").count, bumps.default === (${importing('bumps.mjs')}).default];`,
  ],
  [
    'a.mjs',
    `${REQUIRE} import Bumps from "./lib/bumps.mjs"; const bumps = require("./lib/bumps.mjs"); export default [bumps.default === Bumps, bumps.__esModule];`,
  ],
  [
    'a.mjs',
    'import "./lib/plain.js"; import "./typed/plain.js"; import a from "./lib/with.cjs"; export default [isSloppy, isStrict, a]; delete globalThis.isSloppy; delete globalThis.isStrict;',
  ],
  [
    'a.cjs',
    'const first = require("./lib/state.cjs"); delete require.cache[require.resolve("./lib/state.cjs")]; module.exports = [first === require("./lib/state.cjs"), require("./lib/es.mjs").url, require.main === module];',
  ],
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

test('TypeScript keeps a name that hides another', async () => {
  const source = `class Tier {} const make = function make() {};
    export default [Tier.name, make.name, (() => { class Tier {} return Tier.name; })()];`;
  expect(await load(join(folder({ 'a.ts': source }), 'a.ts'))).toEqual(['Tier', 'make', 'Tier']);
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
  [
    { 's.ts': 'await import("./b" + ".ts");', 'b.ts': '\n\nconst = 1;' },
    /^\S*b\.ts:3: the module failed to load: Exp/,
  ],
  [
    { 's.ts': 'require("./b");', 'b.ts': 'type A = 1;\nexport const a = 1;\n\nnull.x;' },
    /b\.ts:4: the module failed/,
  ],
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

test('two loads keep their own CommonJS, also for what they require later', async () => {
  const source = `${REQUIRE} import state from "./lib/state.cjs"; export default () => [state, require("./lib/state.cjs")];`;
  const path = join(folder({ ...around, 'a.mjs': source }), 'a.mjs');
  const [first, second] = (await Promise.all([load(path), load(path)])).map((states) => states());
  expect([first[0] === first[1], second[0] === second[1], first[0] === second[0]]).toEqual([
    true,
    true,
    false,
  ]);
});

test("the host's own instance of a file is neither used nor replaced", async () => {
  const root = folder({ ...around, 'a.cjs': 'module.exports = require("./lib/state.cjs");' });
  const hosts = () => createRequire(join(root, 'host.js'))('./lib/state.cjs');
  hosts().list.push('host');
  expect([await load(join(root, 'a.cjs')), hosts()]).toEqual([{ list: [] }, { list: ['host'] }]);
});

test('a module may do some things that Node refuses', async () => {
  const root = folder({
    'package.json': '{ "type": "commonjs" }',
    'a.js': `import { price } from './price.cjs'; import { size } from './size.json'; import tier from './tier.cts';
      export default [price, size, tier, require('./tier.cts')];`,
    'price.cjs': 'module.exports = Object.freeze({ price: typeof require("datamarket").run });',
    'size.json': '{ "size": 5 }',
    'tier.cts': 'const tier: number = 3; export = tier;',
  });
  const { exported, bundle } = await loadModule(await readModule(join(root, 'a.js')));
  expect([exported, bundle.files.length]).toEqual([['function', 5, 3, 3], 4]);
});

test('files are run as they were first read, and are listed in the order that logs have', async () => {
  const files = {
    'a.mjs': `${REQUIRE} import z from "./z.cjs"; export default [z, (await import("./outer" + ".mjs")).default, require("./r.json")];`,
    'z.cjs': 'module.exports = 1;',
    'outer.mjs': `${REQUIRE} import "./b.mjs"; require("./c.cjs"); export default (await import("./inner" + ".ts")).default;`,
    'b.mjs': '',
    'c.cjs': '',
    'inner.ts': 'export default 2;',
    'r.json': '3',
  };
  const root = folder(files);
  const { bundle } = await loadModule(await readModule(join(root, 'a.mjs')));
  const order = ['a.mjs', 'z.cjs', 'r.json', 'inner.ts', 'b.mjs', 'outer.mjs', 'c.cjs'];
  expect(bundle.files.map(({ path }) => basename(path))).toEqual(order);
  for (const name of order) writeFileSync(join(root, name), 'throw 1;');
  expect(await loadModule(JSON.parse(JSON.stringify(bundle)))).toEqual({ exported: [1, 2, 3], bundle });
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
