input: {time: time}
clock: {step: 1y}
model:
  response: {field: y, variance: learn, variance-dof: 1, variance-estimate: 1.0e+4, variance-discount: 0.98}
  components:
    - {type: trend, order: 1, discount: 0.8, prior: {mean: 1000, variance: 1.0e+5}}
