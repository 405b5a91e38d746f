# A response that is one of several levels, here two. The clicks are simulated, with log odds 1 + 2x.
input:
  file: data/simulated_clicks.csv
clock:
  step: event
model:
  response: {field: click, family: categorical, levels: ["1", "0"]}
  components: # each has a copy for every level but the last
    - {type: trend, noise: 0}
    - {type: regression, fields: [x], prior: {variance: 10}}
