description: The buyers who walk away are replaced by another type, and the sales do not show it
market:
  types:
    - { name: t0, valuation: { kind: table, points: [[1, 1]] } }
    - { name: t1, valuation: { kind: table, points: [[1, 0.8]] } }
    - { name: t2, valuation: { kind: table, points: [[1, 0.05]] } }
buyers:
  kind: phases
  phases:
    - { share: 0.1, buyers: { kind: stochastic, weights: [3, 0, 7] } }
    - { buyers: { kind: stochastic, weights: [3, 7, 0] } }
rounds: 100000
seed: 1
