# yaml-language-server: $schema=./scenario.schema.json
# The same market without code. Run it: datamarket run scenario.yaml
name: starter
market:
  size: 100000
  types:
    - { name: hobbyist, valuation: { kind: power-law, alpha: 0.45, beta: 0.5, gamma: 0.5 } }
    - { name: lab, valuation: { kind: power-law, alpha: 0.95, beta: 3, gamma: 0.3 } }
buyers: { kind: drift, from: { hobbyist: 1 }, to: { lab: 1 } }
learner: guarded # the built-in learner to pick
rounds: 20000
seed: 1
