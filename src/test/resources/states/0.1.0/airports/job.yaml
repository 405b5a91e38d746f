input: {file: history.csv, key: origin, time: date}
clock: {step: 1d}
model: {response: {field: departures}}
