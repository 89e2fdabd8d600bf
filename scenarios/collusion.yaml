description: Two sellers who only see each other's prices learn to keep them high
# There is one data point, and six equally likely types value it at 1/6 to 1.
market:
  types:
    - { name: one, valuation: { kind: table, points: [[1, 0.16666666666666666]] } }
    - { name: two, valuation: { kind: table, points: [[1, 0.3333333333333333]] } }
    - { name: three, valuation: { kind: table, points: [[1, 0.5]] } }
    - { name: four, valuation: { kind: table, points: [[1, 0.6666666666666666]] } }
    - { name: five, valuation: { kind: table, points: [[1, 0.8333333333333334]] } }
    - { name: six, valuation: { kind: table, points: [[1, 1]] } }
learner: q-learning
rivals:
  - { name: twin, learner: q-learning }
rounds: 1000000
seed: 1
