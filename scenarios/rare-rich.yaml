description: One buyer in ten thousand would pay 250 times what the others do, and is still not worth waiting for
market:
  types:
    - { name: fund, valuation: { kind: table, points: [[1, 1]] } }
    - { name: firm, valuation: { kind: table, points: [[1, 0.004]] } }
    - { name: student, valuation: { kind: table, points: [[1, 0.002]] } }
buyers: { kind: stochastic, weights: { fund: 1, firm: 4000, student: 6000 } }
rounds: 100000
seed: 1
