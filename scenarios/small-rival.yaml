description: A rival with less data makes the first points almost free, and our seller still earns from the rest
market:
  size: 10000
  types:
    - { name: student, valuation: { kind: table, points: [[100, 0.25], [10000, 0.3]] } }
    - { name: bank, valuation: { kind: table, points: [[100, 0.4], [10000, 0.9]] } }
learner: reply
rivals:
  # She undercuts by a fifth, so the price war is short and the best reply can be proven.
  - { name: newcomer, learner: { kind: reply, tick: 0.2 }, size: 100 }
rounds: 10000
seed: 1
