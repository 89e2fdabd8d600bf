description: A seller's first hundred buyers, whose budgets differ tenfold
market:
  curves: data/digits.csv
  baseline: 0.1
  budgets: { nearest-mean: 0.1, naive-bayes: 0.2, logistic: 0.5, nearest-neighbour: 1 }
buyers: { kind: stochastic, weights: { nearest-mean: 8, naive-bayes: 10, logistic: 1, nearest-neighbour: 1 } }
rounds: 100
seed: 1
