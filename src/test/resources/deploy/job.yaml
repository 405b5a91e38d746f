# Braces, {{ quotes }} and "backslashes" \n must reach the pod as they are.
input:
  kafka:
    bootstrap-servers: kafka:9093
    topic: sales
    properties:
      security.protocol: SASL_SSL
      sasl.mechanism: PLAIN
      sasl.jaas.config: >-
        org.apache.kafka.common.security.plain.PlainLoginModule required
        username="driftline" password="${KAFKA_PASSWORD}";
  key: store
  time: time
clock: {step: 1h}
model:
  response: {field: sold, family: poisson}
  components:
    - {type: trend, order: 1, noise: 1.0e-4}
output:
  kafka:
    bootstrap-servers: kafka:9093
    topics: {intervals: sales-intervals}
