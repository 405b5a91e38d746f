input: {time: time}
clock: {step: 1mo}
model:
  response: {fields: [y1, y2, y3, y4, y5], family: multinomial}
  update: conjugate
  components:
    - {type: trend, order: 2, discount: [0.95], prior: {mean: 0, variance: [9, 1]}}
    - {type: seasonal, period: 12, harmonics: 1, discount: [0.975], prior: {mean: 0, variance: 4}}
    - {type: regression, fields: [vaccine], noise: 0, prior: {mean: 0, variance: 9}}
