# The Nile's yearly minimum regressed on the two years before, forecast five years ahead.
input:
  file: data/nile_minima.csv
  time: year
clock:
  step: 1y
model:
  response: {field: level, family: gaussian, variance: learn}
  components:
    - {type: trend}
    - {type: lags, lags: 2}
monitor:
  horizon: 5
