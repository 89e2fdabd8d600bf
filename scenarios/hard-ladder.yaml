description: Three prices whose revenues are almost too close to tell apart
market:
  types:
    - { name: t0, valuation: { kind: table, points: [[1, 1]] } }
    - { name: t1, valuation: { kind: table, points: [[1, 0.495256584]] } }
    - { name: t2, valuation: { kind: table, points: [[1, 0.330171056]] } }
rounds: 100000
seed: 1
