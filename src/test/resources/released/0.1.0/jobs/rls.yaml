# Recursive least squares: front- and rear-seat casualties against distance driven, the price of
# petrol and the seat-belt law. Both responses share one inverse matrix.
input:
  file: data/seatbelts.csv
  time: month
clock:
  step: 1mo
model:
  type: rls
  response: {fields: [front_ksi, rear_ksi]}
  fields: [kms, petrol_price, law]
  forgetting: 0.98   # a month's weight halves in about three years
