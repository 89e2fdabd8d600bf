description: Three types and 1.4 million data points; a price curve earns 0.70 where one price earns 0.55
market:
  size: 1400000
  types:
    - { name: hobbyist, valuation: { kind: power-law, alpha: 0.45, beta: 0.5, gamma: 0.5 } }
    - { name: startup, valuation: { kind: power-law, alpha: 0.7, beta: 1.5, gamma: 0.35 } }
    - { name: lab, valuation: { kind: power-law, alpha: 0.95, beta: 3, gamma: 0.25 } }
buyers: { kind: stochastic, weights: [2, 3, 5] }
learner: ucb
rounds: 100000
seed: 1
