input:
  kafka: {bootstrap-servers: "${BROKER}", topic: saved}
  key: key
  time: time
  lateness: 2d
  idle-after: 1h
clock: {step: 1d}
model:
  response: {field: y, family: gaussian, variance: 4}
  components:
    - {type: trend, order: 1, noise: 0.05, prior: {mean: 0, variance: 1000}}
    - {type: regression, fields: [x], noise: 0, prior: {mean: 0, variance: 10}}
monitor: {heartbeat: 1d}
output:
  kafka:
    bootstrap-servers: "${BROKER}"
    topics: {intervals: saved-intervals, alerts: saved-alerts}
