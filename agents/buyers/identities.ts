import type { Faker } from '@faker-js/faker';
import { faker as english } from '@faker-js/faker/locale/en';
import type { Id } from '../../src/protocol/messages.js';
import type { Seed } from '../../src/protocol/spec.js';
import { derivedSeed } from '../../src/support/random.js';

// Faker is slower than a round, so it fills pools once, and a number picks from them. Logs hold no names: changing
// this file, or faker's version, changes old replays.

const POOL = 1024;
/** A prime, which sets neighbouring ids far apart in the lists of names. */
const SCATTER = 7919;

/** The name of each round's buyer, if she has no id. */
export function identities(seed: Seed): (round: number) => string {
  const key = derivedSeed(32, seed, 'identities');
  // A private instance, so that a user's own faker keeps its seed. The package's main entry loads every locale.
  const faker = new (english.constructor as typeof Faker)({ locale: english.rawDefinitions });
  faker.seed(key);
  const first = Array.from({ length: POOL }, () => faker.person.firstName());
  const last = Array.from({ length: POOL }, () => faker.person.lastName());
  return (round) => {
    let hash = Math.imul(round ^ key, 0x9e3779b1);
    hash = Math.imul(hash ^ (hash >>> 15), 0x85ebca6b);
    hash ^= hash >>> 13;
    return `${first[hash & (POOL - 1)]} ${last[(hash >>> 16) & (POOL - 1)]}`;
  };
}

/** The name of each person. There are over a billion, and whole ids below that all get different ones. */
export function personNames(seed: Seed): (id: Id) => string {
  const key = derivedSeed(32, seed, 'persons');
  const { first_name: first, last_name: last } = english.definitions.person;
  const given = [...new Set([first.generic, first.female, first.male].flatMap((names) => names ?? []))];
  const pools = [given, given, last.generic ?? []];
  return (id) => {
    let left = Number.isSafeInteger(id) && Number(id) >= 0 ? Number(id) : derivedSeed(48, typeof id, id);
    let carried = key;
    const words = pools.map((names) => {
      // Each word also depends on those before, or the first thousands of people would all be of one family.
      const position = (((left % names.length) + carried) * SCATTER) % names.length;
      left = Math.floor(left / names.length);
      carried += position + 1;
      return names[position];
    });
    return words.join(' ');
  };
}
