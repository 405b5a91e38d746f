# ADA-BYPASS on wind speed every ten minutes, with a forecast of the next hour.
# The file is simulated and has some empty readings. For a real mast, supply the columns
# timestamp and speed_40m with --input.
input:
  file: data/simulated_wind.csv
  time: timestamp
clock:
  step: 10min
model:
  type: bypass
  response: {field: speed_40m}
  lags: 1
monitor:
  horizon: 6
