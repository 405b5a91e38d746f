# Front-seat and rear-seat casualties as one Gaussian response with correlated noise.
input:
  file: data/seatbelts.csv
  time: month
clock:
  step: 1mo
model:
  response: {fields: [front_ksi, rear_ksi], family: gaussian, variance: [[4800, 1600], [1600, 1700]]}
  components:
    - {type: trend, noise: auto}
    - {type: seasonal, period: 12, harmonics: 4}
    - {type: regression, fields: [law]}
