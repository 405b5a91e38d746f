input: {file: series-history.csv, key: key, time: time}
clock: {step: 1d}
model:
  response: {field: y, family: gaussian, variance: 4}
  batch: {size: 7, max-wait: 30d}
  components:
    - {type: trend, order: 1, noise: 0.05, prior: {mean: 0, variance: 1000}}
    - {type: regression, fields: [x], noise: 0, prior: {mean: 0, variance: 10}}
monitor: {heartbeat: 1d, sensitivity: 50}
