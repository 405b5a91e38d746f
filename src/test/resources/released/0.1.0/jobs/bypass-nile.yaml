# ADA-BYPASS on the yearly minima of the Nile, with an iterated forecast of ten years.
input:
  file: data/nile_minima.csv
  time: year
clock:
  step: 1y
model:
  type: bypass
  response: {field: level}
  lags: 1
  adaptive: true
monitor:
  horizon: 10
