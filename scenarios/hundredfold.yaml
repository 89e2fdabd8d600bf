description: Budgets from 200 to 20,000 dollars, where the richer a type is, the rarer
market:
  curves: data/digits.csv
  baseline: 0.1
  currency: USD
  budgets: { nearest-mean: 200, naive-bayes: 900, logistic: 4000, nearest-neighbour: 20000 }
buyers:
  { kind: stochastic, weights: { nearest-mean: 150, naive-bayes: 45, logistic: 5, nearest-neighbour: 1 } }
rounds: 10000
seed: 1
