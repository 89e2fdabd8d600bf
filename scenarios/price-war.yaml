description: Two sellers with the same data undercut each other, until the buyers pay almost nothing
market:
  size: 10000
  types:
    - { name: student, valuation: { kind: table, points: [[100, 0.25], [10000, 0.3]] } }
    - { name: bank, valuation: { kind: table, points: [[100, 0.4], [10000, 0.9]] } }
learner: reply
rivals:
  - { name: challenger, learner: reply }
rounds: 10000
seed: 1
