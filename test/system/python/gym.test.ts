import { resolve } from 'node:path';
import { describe, expect, test } from 'vitest';
import { run } from '../../../src/index.js';
import { file, market, quiet } from '../../support/index.js';
import { hasGymnasium, inPython } from './support.js';

const PRELUDE = `
import json, os, warnings
import gymnasium, datamarket.gym
from gymnasium.utils.env_checker import check_env
warnings.simplefilter("error")
def make(source="trap", rounds=50, **flags):
    return gymnasium.make("DataMarket-v0", source=source, rounds=rounds, **flags)
def rewards(env, action, seed=None):
    env.reset(seed=seed)
    return [env.step(action)[1] for _ in range(env.unwrapped.market.rounds)]
def failure(work):
    try:
        work()
    except Exception as error:
        return f"{type(error).__name__}: {error}"
def show(*values):
    print(json.dumps(values))
`;

/** What the script shows. Any warning fails it. */
function shown(script) {
  const { status, stdout, stderr } = inPython(['-c', PRELUDE + script]);
  expect(status, stderr).toBe(0);
  expect(stderr).not.toMatch(/Warning/);
  return JSON.parse(stdout);
}

const small = (more = {}) => JSON.stringify(file('small.json', JSON.stringify({ market, ...more })));

describe.skipIf(!hasGymnasium())('the Gymnasium environment', () => {
  test.each([
    ['', /^Discrete\(3\)/],
    ['"price-war"', /^Discrete/],
    ['set={"beliefs.error": 0.1}', /^Discrete/],
    ['"blind"', /^Box.*\(1,\)/],
    ['"three-tiers", amounts=[1000, 1_400_000], effort=0.01', /^Box.*\(2,\)/],
  ])('passes check_env: make(%s)', (given, space) => {
    const [found] = shown(`
with make(${given}) as env:
    check_env(env.unwrapped)
    show(str(env.action_space))`);
    expect(found).toMatch(space);
  });

  test('an episode is the run of that seed, and later ones follow from it', async () => {
    const [first, next, nextAgain, last] = shown(`
env = make(amounts=[1], weights=[1, 1, 2])
first, following = rewards(env, [0.42], seed=3), rewards(env, [0.42])
env.reset(seed=3)
*_, (observation, _, terminated, truncated, info) = [env.step([0.42]) for _ in range(50)]
show(first, following, rewards(env, [0.42]), [terminated, truncated, info["revenue"], info["regret"]])`);
    const learner = { kind: 'fixed', steps: [{ upTo: 1, price: 0.42 }] };
    const options = { ...quiet, learner, rounds: 50, seed: 3, weights: [1, 1, 2] };
    const { revenue, regret, sales } = await run('trap', options).summary;
    expect(last).toEqual([true, false, revenue, regret]);
    expect(first.filter((reward) => reward === 0.42)).toHaveLength(sales);
    expect(next).not.toEqual(first);
    expect(nextAgain).toEqual(next);
  });

  test('an observation shows who bought what, and prices are clipped', () => {
    const observations = shown(`
env = make(${small()}, rounds=4, amounts=[2, 10], set={"buyers": {"kind": "cycle", "pattern": ["high", "low"]}})
show(env.reset()[0].tolist(), *(env.step([0.25, 7])[0].tolist() for _ in range(2)))`);
    expect(observations).toEqual([
      [0, 0, 0, 0, 0, 0],
      [0, 0, 1, Math.fround(0.2), 0.25, 0.25],
      [0, 0, 0, 0, 0, 0.5],
    ]);
  });

  test('with drawn beliefs, an action is the same curve in every episode and environment', () => {
    const source = small({ beliefs: { error: 0.2 }, buyers: { kind: 'cycle', pattern: ['high', 'mid'] } });
    const [first, ...others] = shown(`
envs = make(${source}), make(${source})
show(*([sum(rewards(env, k, seed)) for k in range(env.action_space.n)] for env in envs for seed in (5, 6)))`);
    expect(Math.max(...first)).toBeGreaterThan(0);
    expect(others).toEqual([first, first, first]);
  });

  test.each(['sync', 'async'])('a %s vector of two plays as two single ones do, and starts again', (mode) => {
    const [together, apart, ends] = shown(`
envs = gymnasium.make_vec("DataMarket-v0", 2, "${mode}", source="trap", rounds=50)
envs.reset(seed=8)
steps = [envs.step([0, 1]) for _ in range(101)]
envs.close()
env = make()
apart = [rewards(env, k, 8 + k) + [0] + rewards(env, k) for k in (0, 1)]
show([[step[1][k] for step in steps] for k in (0, 1)], apart, [k for k in range(101) if steps[k][2].all()])`);
    expect(together).toEqual(apart);
    expect(ends).toEqual([49, 100]);
  });

  test('each mistake is told with its cure', () => {
    const told = shown(`
env, priced, ended = make().unwrapped, make(amounts=[1]).unwrapped, make()
env.reset(), priced.reset(), rewards(ended, 0)
show(*map(failure, [
    lambda: make("trapp"),
    lambda: make(round=5),
    lambda: make(amounts=[1, 2]),
    lambda: env.step(-1),
    lambda: priced.step([0.1, 0.2]),
    lambda: ended.step(0),
    lambda: (env.close(), env.reset()),
    lambda: (os.environ.update(DATAMARKET="no-such-command"), make()),
]))`);
    expect(told).toEqual(
      [
        /^ValueError: .*trapp.*trap\b/,
        /^ValueError: .*--round\b/,
        /^ValueError: .*rise to the market's size, 1\./,
        /^ValueError: .*Use 0 to 2/,
        /^ValueError: .*a price for each of \[1\]/,
        /^ResetNeeded/,
        /^RuntimeError: .*closed/,
        /^FileNotFoundError: .*set DATAMARKET/,
      ].map((pattern) => expect.stringMatching(pattern)),
    );
  });

  test('one process serves every episode, and none is left after close or exit', () => {
    const [afterClose, afterDeath, unclosed] = shown(`
process = lambda env: env.unwrapped._server._process
closed, killed, unclosed = make(), make(), make()
first = process(closed)
rewards(closed, 0), rewards(closed, 0)
closed.close()
process(killed).kill()
show([process(closed) is first, first.returncode], failure(killed.reset), process(unclosed).pid)`);
    expect(afterClose).toEqual([true, 0]);
    expect(afterDeath).toMatch(/^RuntimeError: datamarket ended/);
    expect(() => process.kill(unclosed, 0)).toThrow('ESRCH');
  });

  test.each([
    ['trap', 0.5],
    ['three-tiers', 0.55],
  ])('the example learns a good price on %s', (source, bestRevenue) => {
    const { stdout, stderr } = inPython([resolve('examples/bandit.py'), source]);
    expect(Number(/earns ([\d.]+) a round/.exec(stdout)?.[1]), stderr).toBeGreaterThan(0.9 * bestRevenue);
  });
});
