input: {file: series-history.csv, key: key, time: time}
clock: {step: 1d}
model:
  response: {field: y, family: gaussian, variance: learn}
  components:
    - {type: trend, order: 2, discount: 0.98, prior: {mean: 0, variance: [1000, 1]}}
    - {type: seasonal, period: 7, harmonics: 1, noise: 1.0e-4, prior: {mean: 0, variance: 10}}
    - {type: regression, fields: [x], noise: 0, prior: {mean: 0, variance: 10}}
monitor: {heartbeat: 1d, sensitivity: 50}
