# The yearly flow of the Nile as a level that wanders, seen through noise: the plain Kalman filter.
input:
  file: data/nile_flow.csv
  time: year
clock:
  step: 1y
model:
  response: {field: flow, family: gaussian, variance: 15099}
  components:
    - {type: trend, order: 1, noise: 1469.1, prior: {mean: 0, variance: 1.0e+7}}
