# Drivers killed for each kilometre driven: counts that vary more than Poisson ones, with an exposure.
input:
  file: data/seatbelts.csv
  time: month
clock:
  step: 1mo
model:
  response: {field: drivers_killed, family: negative-binomial, size: 200, exposure: kms}
  components:
    - {type: trend, order: 2, noise: [1.0e-3, 1.0e-7], prior: {mean: [-4.4, 0], variance: [1, 1.0e-4]}}
    - {type: seasonal, period: 12, harmonics: 3}
    - {type: regression, fields: [{field: law, levels: ["0", "1"]}]}
