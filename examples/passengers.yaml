# Monthly airline passengers: a damped trend and a yearly pattern, forecast a year ahead.
input:
  file: data/air_passengers.csv
  time: month
clock:
  step: 1mo
model:
  response: {field: passengers, family: poisson}
  update: conjugate
  components:
    - {type: trend, order: 2, damping: 0.99, discount: 0.9}
    - {type: seasonal, period: 12, harmonics: 5, discount: 0.98}
monitor:
  horizon: 12
