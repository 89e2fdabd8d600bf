description: A thousand buyers, among whom a type with thirty times the budget turns up halfway
market:
  size: 10000
  types:
    - { name: student, budget: 0.01, valuation: { kind: power-law, alpha: 0.8, beta: 0.8, gamma: 0.5 } }
    - { name: startup, budget: 0.03, valuation: { kind: power-law, alpha: 0.9, beta: 1.5, gamma: 0.35 } }
    - { name: bank, budget: 0.3, valuation: { kind: power-law, alpha: 1, beta: 3, gamma: 0.3 } }
buyers:
  kind: phases
  phases:
    - { share: 0.5, buyers: { kind: stochastic, weights: { student: 3, startup: 2 } } }
    - buyers: { kind: stochastic, weights: { student: 3, startup: 2, bank: 1 } }
rounds: 1000
seed: 1
