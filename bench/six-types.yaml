description: Six types whose budgets differ enough that turning one away can pay
market:
  types:
    - { name: a, valuation: { kind: table, points: [[10, 0.2], [100, 0.3], [10000, 0.33]] } }
    - { name: b, valuation: { kind: table, points: [[10, 0.15], [300, 0.42], [10000, 0.48]] } }
    - { name: c, valuation: { kind: table, points: [[30, 0.3], [1000, 0.55], [10000, 0.6]] } }
    - { name: d, valuation: { kind: table, points: [[100, 0.25], [3000, 0.68], [10000, 0.72]] } }
    - { name: e, valuation: { kind: table, points: [[100, 0.45], [1000, 0.7], [10000, 0.85]] } }
    - { name: f, valuation: { kind: table, points: [[300, 0.4], [3000, 0.8], [10000, 0.98]] } }
