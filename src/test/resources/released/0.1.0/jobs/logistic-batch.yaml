# Online logistic regression in mini-batches, each learnt by one exact Newton step.
# The clicks are simulated, with log odds 1 + 2x.
input:
  file: data/simulated_clicks.csv
clock:
  step: event
model:
  response: {field: click, family: bernoulli}
  batch: {size: 16, max-wait: 10s}   # on a stream, a batch that does not fill is learnt after 10 s
  components:
    - {type: trend, order: 1, noise: 0, prior: {mean: 0, variance: 10}}
    - {type: regression, fields: [x], noise: 0, prior: {mean: 0, variance: 10}}
