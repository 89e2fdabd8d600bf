description: The mix of buyers flips halfway, and a seller who forgets beats every fixed curve
market:
  size: 10000
  types:
    - { name: student, valuation: { kind: table, points: [[100, 0.25], [10000, 0.3]] } }
    - { name: bank, valuation: { kind: table, points: [[100, 0.7], [10000, 0.9]] } }
buyers:
  kind: phases
  phases:
    - { share: 0.5, buyers: { kind: stochastic, weights: { student: 9, bank: 1 } } }
    - { buyers: { kind: stochastic, weights: { student: 2, bank: 8 } } }
learner: tracking
rounds: 100000
seed: 1
