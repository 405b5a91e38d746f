# The price of petrol as a positive response, whose spread is proportional to its mean.
input:
  file: data/seatbelts.csv
  time: month
clock:
  step: 1mo
model:
  response: {field: petrol_price, family: gamma, shape: 5000}
  components:
    - {type: trend, noise: 8.0e-4}
