// Four small classifiers for measure-curves.ts. Each is trained on examples, and returns its predictor.
import { bestBy, dot } from '../src/market/weights.js';
import type { Random } from '../src/support/random.js';

export interface Example {
  readonly pixels: Float64Array;
  readonly digit: number;
}

type Classifier = (examples: readonly Example[], random: Random) => (pixels: Float64Array) => number;

export const DIGITS = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9];
/** Pixels run from 0 to 1, and one above this counts as inked. */
const INKED = 0.3;
const DESCENT_STEPS = 30_000;
const FIRST_RATE = 0.1;
/** The step by which the learning rate has halved. */
const RATE_HALVED_AT = 5000;

function distance(a: Float64Array, b: Float64Array): number {
  let total = 0;
  for (let k = 0; k < a.length; k++) total += (a[k] - b[k]) * (a[k] - b[k]);
  return total;
}

/** For each digit that occurs: how often, and the sum of `feature` at each pixel. */
function tally(examples: readonly Example[], feature: (pixel: number) => number) {
  return DIGITS.flatMap((digit) => {
    const own = examples.filter((example) => example.digit === digit);
    const sums = examples[0].pixels.map((_, k) =>
      own.reduce((total, { pixels }) => total + feature(pixels[k]), 0),
    );
    return own.length > 0 ? [{ digit, count: own.length, sums }] : [];
  });
}

const nearestNeighbour: Classifier = (examples) => (pixels) =>
  bestBy(examples, (example) => -distance(example.pixels, pixels)).digit;

const nearestMean: Classifier = (examples, random) => {
  const means = tally(examples, (pixel) => pixel).map(({ digit, count, sums }) => ({
    digit,
    pixels: sums.map((s) => s / count),
  }));
  return nearestNeighbour(means, random);
};

/** Bernoulli naive Bayes on inked pixels, with add-one smoothing. */
const naiveBayes: Classifier = (examples) => {
  const inked = (pixel: number) => Number(pixel > INKED);
  const models = tally(examples, inked).map(({ digit, count, sums }) => {
    const chances = sums.map((sum) => (sum + 1) / (count + 2));
    const bias = chances.reduce((total, chance) => total + Math.log(1 - chance), Math.log(count));
    return { digit, bias, weights: chances.map((chance) => Math.log(chance / (1 - chance))) };
  });
  return (pixels) => {
    const features = pixels.map(inked);
    return bestBy(models, ({ bias, weights }) => bias + dot(weights, features)).digit;
  };
};

/** Softmax regression, by stochastic gradient descent. */
const logistic: Classifier = (examples, random) => {
  const models = DIGITS.map((digit) => ({
    digit,
    bias: 0,
    weights: new Float64Array(examples[0].pixels.length),
  }));
  for (let step = 0; step < DESCENT_STEPS; step++) {
    const { pixels, digit } = examples[Math.floor(random() * examples.length)];
    const odds = models.map(({ bias, weights }) => Math.exp(bias + dot(weights, pixels)));
    const total = odds.reduce((a, b) => a + b);
    const rate = FIRST_RATE / (1 + step / RATE_HALVED_AT);
    for (const model of models) {
      const change = rate * (Number(model.digit === digit) - odds[model.digit] / total);
      model.bias += change;
      for (let k = 0; k < pixels.length; k++) model.weights[k] += change * pixels[k];
    }
  }
  return (pixels) => bestBy(models, ({ bias, weights }) => bias + dot(weights, pixels)).digit;
};

export const CLASSIFIERS = {
  'nearest-mean': nearestMean,
  'naive-bayes': naiveBayes,
  logistic,
  'nearest-neighbour': nearestNeighbour,
};
