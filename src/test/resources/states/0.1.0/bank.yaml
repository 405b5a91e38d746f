input: {file: series-history.csv, key: key, time: time}
clock: {step: 1d}
model:
  response: {field: y, family: gaussian, variance: learn}
  components:
    - {type: trend, order: 1, noise: auto}
    - {type: regression, fields: [x], noise: 0}
monitor: {heartbeat: 1d, sensitivity: 50}
