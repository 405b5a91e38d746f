input: {time: time}
clock: {step: 1mo}
model:
  response: {field: y, family: poisson}
  update: conjugate
  components:
    - {type: trend, order: 2, discount: [0.95], prior: {mean: 0, variance: [9, 1]}}
    - {type: seasonal, period: 12, harmonics: 2, discount: [0.975], prior: {mean: 0, variance: 4}}
