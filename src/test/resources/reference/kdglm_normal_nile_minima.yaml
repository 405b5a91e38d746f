input: {time: time}
clock: {step: 1y}
model:
  response: {field: y, family: gaussian, precision: dynamic}
  update: conjugate
  components:
    - {type: trend, discount: 0.9, prior: {mean: 11, variance: 1}}
    - {type: trend, feeds: precision, discount: 0.98, prior: {mean: 0, variance: 1}}
