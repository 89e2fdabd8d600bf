description: Values are a thousandth at most, and the buyers who walk away are replaced, unnoticed, by better customers
market:
  types:
    - { name: firm, valuation: { kind: table, points: [[1, 0.001]] } }
    - { name: startup, valuation: { kind: table, points: [[1, 0.0008]] } }
    - { name: student, valuation: { kind: table, points: [[1, 0.00005]] } }
buyers:
  kind: phases
  phases:
    - { share: 0.1, buyers: { kind: stochastic, weights: { firm: 3, student: 7 } } }
    - buyers: { kind: stochastic, weights: { firm: 3, startup: 7 } }
rounds: 100000
seed: 1
