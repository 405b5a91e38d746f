# The share of each airport's departures that are late. Weather moves it from day to day.
input:
  file: data/flights_daily_229_airports.csv
  key: origin
  time: date
clock:
  step: 1d
model:
  response: {field: late, family: binomial, trials: departures}
  components:
    - {type: trend, noise: 1.0e-3, prior: {mean: -1.5, variance: 1}}
    - {type: autoregression, coefficient: 0.3, noise: 0.4, prior: {variance: 0.45}}
