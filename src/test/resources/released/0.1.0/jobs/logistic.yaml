# Online logistic regression, one Newton step for each event.
# The clicks are simulated, with log odds 1 + 2x.
input:
  file: data/simulated_clicks.csv
clock:
  step: event
model:
  response: {field: click, family: bernoulli}
  update: taylor   # moments comes closer to the offline fit
  components:
    - {type: trend, order: 1, noise: 0, prior: {mean: 0, variance: 10}}
    - {type: regression, fields: [x], noise: 0, prior: {mean: 0, variance: 10}}
