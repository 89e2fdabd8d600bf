description: Four classifiers with different budgets buy handwritten digits; curves measured on MNIST
market:
  curves: data/digits.csv
  baseline: 0.1 # guessing is free
  budgets: { nearest-mean: 0.55, naive-bayes: 0.7, logistic: 0.9, nearest-neighbour: 1 }
buyers:
  kind: stochastic
  weights: { nearest-mean: 3, naive-bayes: 2, logistic: 2, nearest-neighbour: 3 }
learner: ucb
rounds: 50000
seed: 1
