description: The seller knows only the size and the names, and finds the valuations by asking
market:
  size: 1400000
  types:
    - { name: hobbyist, valuation: { kind: power-law, alpha: 0.45, beta: 0.5, gamma: 0.5 } }
    - { name: startup, valuation: { kind: power-law, alpha: 0.7, beta: 1.5, gamma: 0.35 } }
    - { name: lab, valuation: { kind: power-law, alpha: 0.95, beta: 3, gamma: 0.25 } }
buyers: { kind: stochastic, weights: [2, 3, 5] }
beliefs: none
learner: explore
rounds: 100000
seed: 1
