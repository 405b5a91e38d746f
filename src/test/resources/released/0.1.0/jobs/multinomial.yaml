# How road casualties divide among front-seat passengers, rear-seat passengers and drivers.
input:
  file: data/seatbelts.csv
  time: month
clock:
  step: 1mo
model:
  response: {fields: [front_ksi, rear_ksi, drivers_ksi], family: multinomial}
  update: conjugate
  components: # each has a copy for every category but the last
    - {type: trend, noise: 2.0e-4}
    - {type: seasonal, period: 12, harmonics: 3, noise: 1.0e-5}
    - {type: regression, fields: [law]}
