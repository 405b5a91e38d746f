# Monthly airline passengers: a damped trend and a yearly pattern, forecast a year ahead.
# The totals are in thousands and steadier than counts: a shape of 2500 is a noise of 2%.
input:
  file: data/air_passengers.csv
  time: month
clock:
  step: 1mo
model:
  response: {field: passengers, family: gamma, shape: 2500}
  update: conjugate
  components:
    - {type: trend, order: 2, damping: 0.99, noise: [2.0e-4, 1.0e-7]}
    - {type: seasonal, period: 12, harmonics: 5, noise: 5.0e-6}
monitor:
  horizon: 12
