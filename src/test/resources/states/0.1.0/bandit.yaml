input: {file: bandit-history.csv, key: key, time: time}
clock: {step: 1d}
model:
  response: {field: y, family: bernoulli}
  components:
    - {type: trend, order: 1, noise: 1.0e-3, per-arm: true, prior: {mean: 0, variance: 1}}
    - {type: regression, fields: [x], noise: 0, prior: {mean: 0, variance: 1}}
bandit: {arms: [a, b], policy: thompson, seed: 1, wait: 5d}
