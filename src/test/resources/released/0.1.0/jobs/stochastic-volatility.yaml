# The Nile's yearly minimum, with a log variance that follows a latent autoregression around its own
# level. The autoregression's coefficient is learnt.
input:
  file: data/nile_minima.csv
  time: year
clock:
  step: 1y
model:
  response: {field: level, family: gaussian, variance: dynamic}
  update: conjugate
  components:
    - {type: trend, noise: 400, prior: {mean: 1150, variance: 1.0e+4}}
    - {type: trend, feeds: variance, noise: 0, prior: {mean: 8.5, variance: 1}}
    - type: autoregression
      feeds: variance
      coefficient: learn
      noise: 0.03
      prior: {mean: [0, 0.9], variance: [0.2, 0.01]}
