# Simulated waits between calls, whose mean drifts. With no time column, each row is one step.
# With `link: canonical` the signal is the rate itself.
input:
  file: data/simulated_waits.csv
model:
  response: {field: seconds, family: exponential}
  components:
    - {type: trend, noise: 2.0e-3, prior: {mean: 4, variance: 1}}
