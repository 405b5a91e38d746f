# Pages when an airport has at least 20 fewer departures than expected, as several did on
# 5 March 2001, or reports nothing for three days. Each airport is forecast a week ahead, weekly.
input:
  file: data/flights_daily_229_airports.csv
  key: origin
  time: date
clock:
  step: 1d
model:
  response: {field: departures}
  seasons: [7]
monitor:
  direction: down
  min-size: 20
  heartbeat: 1d
  horizon: 7
  forecast-every: 1w
