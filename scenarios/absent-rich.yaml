description: The richest type never comes, while two poor ones take turns
market:
  types:
    - { name: fund, valuation: { kind: table, points: [[1, 1]] } }
    - { name: firm, valuation: { kind: table, points: [[1, 0.02]] } }
    - { name: student, valuation: { kind: table, points: [[1, 0.008]] } }
buyers:
  kind: seasons
  seasons:
    - { rounds: 200, weights: { firm: 9, student: 1 } }
    - { rounds: 200, weights: { firm: 1, student: 9 } }
rounds: 100000
seed: 1
