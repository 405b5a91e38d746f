# Airline passengers on a continuous clock, on which the months are 28 to 31 days long.
input:
  file: data/air_passengers.csv
  time: month
clock:
  step: 1d
  mode: continuous
model:
  response: {field: passengers, family: gamma, shape: 2500}
  components:
    - {type: trend, order: 2, noise: [1.0e-5, 1.0e-12], prior: {mean: [4.7, 0], variance: [1, 1.0e-6]}}
    - {type: seasonal, period: 365.25, harmonics: 5, noise: 1.0e-7}
