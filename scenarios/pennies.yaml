description: Three tiers at a ten-thousandth of the usual values, with a mix that drifts
market:
  size: 100000
  types:
    - { name: hobbyist, budget: 0.0001, valuation: { kind: power-law, alpha: 0.4, beta: 0.4, gamma: 0.6 } }
    - { name: startup, budget: 0.0001, valuation: { kind: power-law, alpha: 0.7, beta: 1.2, gamma: 0.35 } }
    - { name: lab, budget: 0.0001, valuation: { kind: power-law, alpha: 1, beta: 3, gamma: 0.25 } }
buyers: { kind: drift, from: { hobbyist: 6, startup: 3, lab: 1 }, to: { hobbyist: 1, startup: 3, lab: 6 } }
rounds: 10000
seed: 1
