description: One data point and three types, on which ftpl, the paper's Algorithm 4, loses 0.05 a round for ever
# Compare: datamarket run ftpl-trap --learner hedge
market:
  types:
    - { name: high, valuation: { kind: table, points: [[1, 1]] } }
    - { name: middle, valuation: { kind: table, points: [[1, 0.42]] } }
    - { name: low, valuation: { kind: table, points: [[1, 0.4]] } }
buyers: { kind: stochastic, weights: [2, 1, 1] }
learner: ftpl
rounds: 1000000
seed: 1
