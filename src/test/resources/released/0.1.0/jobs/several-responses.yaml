# Two kinds of casualty, each with its own family and level. They share a season and the law's effect.
input:
  file: data/seatbelts.csv
  time: month
clock:
  step: 1mo
model:
  response:
    - {name: vans, field: van_killed, family: poisson}
    - {name: cars, field: drivers_killed, family: negative-binomial, size: 200}
  components:
    - {type: trend, noise: 6.0e-4}
    - {type: seasonal, period: 12, harmonics: 3, shared: true}
    - {type: regression, fields: [law], shared: true}
