input: {time: time}
clock: {step: 1d}
model:
  response: {field: y, family: gaussian, variance: dynamic}
  update: conjugate
  components:
    - {type: trend, discount: 0.95, prior: {mean: 0, variance: 9}}
    - {type: trend, feeds: variance, discount: 0.95, prior: {mean: 0, variance: 9}}
