description: Six possible prices, of which the highest clearly earns most
market:
  types:
    - { name: t0, valuation: { kind: table, points: [[1, 1]] } }
    - { name: t1, valuation: { kind: table, points: [[1, 0.26]] } }
    - { name: t2, valuation: { kind: table, points: [[1, 0.173333333]] } }
    - { name: t3, valuation: { kind: table, points: [[1, 0.13]] } }
    - { name: t4, valuation: { kind: table, points: [[1, 0.104]] } }
    - { name: t5, valuation: { kind: table, points: [[1, 0.086666667]] } }
rounds: 100000
seed: 1
