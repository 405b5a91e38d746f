# The Nile's flow as a gamma response whose shape has a component of its own.
input:
  file: data/nile_flow.csv
  time: year
clock:
  step: 1y
model:
  response: {field: flow, family: gamma, shape: dynamic}
  components:
    - {type: trend, discount: 0.8, prior: {mean: 7, variance: 0.25}}
    - {type: trend, feeds: shape, discount: 0.99, prior: {mean: 3.5, variance: 1}}
