description: The demo. Labs pay a high price, then students take their place and walk away, until the seller finds a price for them
market:
  size: 100000
  currency: USD
  types:
    - { name: student, budget: 400, valuation: { kind: power-law, alpha: 0.9, beta: 1.5, gamma: 0.45 } }
    - { name: startup, budget: 650, valuation: { kind: power-law, alpha: 0.95, beta: 1.3, gamma: 0.4 } }
    - { name: lab, budget: 1000, valuation: { kind: power-law, alpha: 1, beta: 1.3, gamma: 0.3 } }
buyers:
  kind: phases
  phases:
    - { share: 0.35, buyers: { kind: stochastic, weights: { student: 1, startup: 1, lab: 8 } } }
    - { share: 0.35, buyers: { kind: stochastic, weights: { student: 18, startup: 1, lab: 1 } } }
    - buyers: { kind: stochastic, weights: { student: 1, startup: 8, lab: 1 } }
learner: guarded
rounds: 3000
seed: 1
