# The Nile with nothing tuned: the noise variance is learnt, and so is how fast the level moves.
input:
  file: data/nile_flow.csv
  time: year
clock:
  step: 1y
model:
  response: {field: flow, family: gaussian, variance: learn}
  components:
    - {type: trend, noise: auto}
