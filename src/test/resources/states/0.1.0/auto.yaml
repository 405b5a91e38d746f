input: {file: series-history.csv, key: key, time: time}
clock: {step: 1d}
model: {type: auto, response: {field: y}, fields: [x]}
monitor: {heartbeat: 1d, sensitivity: 50}
