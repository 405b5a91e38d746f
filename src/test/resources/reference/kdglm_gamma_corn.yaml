input: {time: time}
clock: {step: 1d}
model:
  response: {field: y, family: gamma, shape: 0.5}
  update: conjugate
  components:
    - {type: trend, discount: 0.95, prior: {mean: 0, variance: 9}}
