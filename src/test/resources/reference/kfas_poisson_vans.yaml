input: {time: time}
clock: {step: 1mo}
model:
  response: {field: y, family: poisson}
  components:
    - {type: trend, order: 1, noise: 6.0e-4, prior: {mean: 2.3, variance: 1}}
    - {type: regression, fields: [law], noise: 0, prior: {mean: 0, variance: 1}}
    - {type: seasonal, period: 12, harmonics: 1, noise: 0, prior: {mean: 0, variance: 0.1}}
output: {streams: [estimates, intervals, smoothed]}
