# A drifting hedge ratio: the one coefficient is the ratio, and each interval is the spread's.
# The prices are simulated; the column true_ratio is there to compare with. For real ones, supply
# the columns date, gdx_adj_close and gld_adj_close with --input.
input:
  file: data/simulated_pair.csv
  time: date
clock:
  step: event   # a step for each trading day
model:
  type: bypass
  response: {field: gdx_adj_close}
  fields: [gld_adj_close]
  intercept: false
