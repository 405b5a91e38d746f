# The job of bin/stack: daily departures from 229 airports, from Kafka to Kafka.
input:
  kafka: {bootstrap-servers: "${KAFKA_BOOTSTRAP_SERVERS}", topic: departures}
  key: origin
  time: date
clock: {step: 1d}
model:
  response: {field: departures, family: poisson}
  components:
    - {type: trend, order: 1, noise: 1.0e-4, prior: {mean: 3, variance: 9}}
    - {type: seasonal, period: 7, harmonics: 3, noise: 1.0e-6, prior: {mean: 0, variance: 0.1}}
monitor:
  heartbeat: 1d
  sensitivity: 50
output:
  kafka:
    bootstrap-servers: "${KAFKA_BOOTSTRAP_SERVERS}"
    topics:
      estimates: estimates
      intervals: intervals
      alerts: {topic: alerts, guarantee: at-least-once}
      rejected: rejected
