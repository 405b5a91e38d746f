# A positive response whose deviation equals its mean, as waiting times do. This simulated wind varies
# far less, so the intervals are too wide for it.
# With `link: canonical` the signal is the rate itself.
input:
  file: data/simulated_wind.csv
  time: timestamp
clock:
  step: 10min
model:
  response: {field: speed_40m, family: exponential}
  components:
    - {type: trend, noise: 1.0e-2}
