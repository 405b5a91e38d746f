input: {file: series-history.csv, key: key, time: time}
clock: {step: 1d}
model: {type: rls, response: {field: y}, fields: [x], forgetting: 0.99}
monitor: {heartbeat: 1d, sensitivity: 50}
