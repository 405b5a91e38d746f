input: {time: time}
clock: {step: 10min}
model:
  response: {field: y, family: gamma, shape: 20}
  update: conjugate
  components:
    - {type: trend, discount: 0.5, prior: {mean: 2, variance: 0.5}}
