// Prints the golden tests' hashes for a build, in the form of test/golden/hashes.json:
//
//   node --import ./scripts/ts-node.js scripts/golden.ts FOLDER [TEXT]
//
// FOLDER is a built checkout or an installed package. With TEXT, only the cases whose names contain it are played.
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { CASES } from '../test/golden/cases/index.js';
import { hashesOf } from '../test/golden/player.js';

const [folder, text = ''] = process.argv.slice(2);
const names = Object.keys(CASES).filter((name) => name.includes(text));
if (folder === undefined || names.length === 0) {
  console.error("Give the folder of a build, and optionally a part of some case's name.");
  process.exit(2);
}

const api = await import(pathToFileURL(resolve(folder, 'dist/src/index.js')).href);
const hashes: Record<string, unknown> = {};
for (const name of names) {
  hashes[name] = await hashesOf(CASES[name], api).catch((cause) => {
    throw new Error(`the case "${name}" failed`, { cause });
  });
}
console.log(JSON.stringify(hashes, null, 2));
