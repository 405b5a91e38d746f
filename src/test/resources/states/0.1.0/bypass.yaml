input: {file: series-history.csv, key: key, time: time}
clock: {step: 1d}
model: {type: bypass, response: {field: y}, lags: 1}
monitor: {heartbeat: 1d, sensitivity: 50}
