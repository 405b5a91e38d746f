# Monthly airline passengers, with nothing to tune: the series finds its own trend, multiplicative
# season and noise, and is forecast a year ahead. Without a job file, this does the same:
#   bin/driftline run --input examples/data/air_passengers.csv --response passengers --time month
input:
  file: data/air_passengers.csv
  time: month
clock:
  step: 1mo
model:
  response: {field: passengers}
monitor:
  horizon: 12
