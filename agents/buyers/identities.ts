import type { Faker } from '@faker-js/faker';
import { faker as english } from '@faker-js/faker/locale/en';
import type { Seed } from '../../src/protocol/spec.js';
import { derivedSeed } from '../../src/support/random.js';

const POOL = 1024;

/**
 * The name of each round's buyer. Faker is slower than a round, so it fills two pools once and a hash of
 * the round picks from them. Logs hold no names: changing this, or faker's version, changes old replays.
 */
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
