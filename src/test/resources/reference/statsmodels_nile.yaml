input: {time: time}
clock: {step: 1y}
model:
  response: {field: y, family: gaussian, variance: 15099}
  components:
    - {type: trend, order: 1, noise: 1469.1, prior: {mean: 0, variance: 1.0e+7}}
monitor: {horizon: 12}
output: {streams: [estimates, intervals, smoothed, forecasts]}
