# Daily departures from each of 229 airports: a Poisson count with a drifting level and a weekly
# pattern. Timetables vary less than Poisson counts do, so the 95% intervals cover more than 95%.
input:
  file: data/flights_daily_229_airports.csv
  key: origin
  time: date
clock:
  step: 1d
model:
  response: {field: departures, family: poisson}
  components:
    - {type: trend, order: 1, discount: 0.9}
    - {type: seasonal, period: 7, harmonics: 3, discount: 0.99}
