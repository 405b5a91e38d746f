# Dynamics of your own: each month that the seat-belt law holds, it pushes an effect that settles at
# -0.1 / (1 - 0.5) on the log scale.
input:
  file: data/seatbelts.csv
  time: month
clock:
  step: 1mo
model:
  response: {field: drivers_killed, family: poisson}
  components:
    - type: linear
      states: [base, effect]
      transition: [[1, 0], [0, 0.5]]
      design: [1, 1]
      control: {fields: [law], matrix: [[0], [-0.1]]}
      noise: [4.0e-4, 5.0e-3]
      prior: {mean: [4.8, 0], variance: [1, 0.01]}
    - {type: seasonal, period: 12, harmonics: 3}
