# Van drivers killed each month, and the effect of the seat-belt law of 1983. The smoothed stream
# gives each month's coefficients in the light of the whole series.
input:
  file: data/seatbelts.csv
  time: month
clock:
  step: 1mo
model:
  response: {field: van_killed, family: poisson}
  components:
    - {type: trend, noise: 6.0e-4, prior: {mean: 2.3, variance: 1}}
    - {type: regression, fields: [law], noise: 0, prior: {mean: 0, variance: 1}}
    - {type: seasonal, period: 12, harmonics: 1, noise: 0, prior: {mean: 0, variance: 0.1}}
output:
  streams: [estimates, intervals, smoothed]
