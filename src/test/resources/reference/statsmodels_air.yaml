input: {time: time}
clock: {step: 1mo}
model:
  response: {field: y, family: gaussian, variance: 2.5e-4}
  components:
    - {type: trend, order: 2, noise: [3.0e-4, 1.0e-6], prior: {mean: [4.7, 0], variance: [1, 0.01]}}
    - {type: seasonal, period: 12, harmonics: 6, noise: 4.0e-6, prior: {mean: 0, variance: 0.1}}
monitor: {horizon: 12}
output: {streams: [estimates, intervals, smoothed, forecasts]}
