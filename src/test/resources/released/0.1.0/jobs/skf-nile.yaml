# The baseline of the BYPASS paper: a Kalman filter that adapts its noise by maximum likelihood.
input:
  file: data/nile_minima.csv
  time: year
clock:
  step: 1y
model:
  type: skf
  response: {field: level}
  lags: 1
