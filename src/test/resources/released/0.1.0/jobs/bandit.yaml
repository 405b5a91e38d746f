# Chooses one of three sign-up pages for each visitor, and learns which suits which device.
#
# The input is simulated. Each visitor signed up with the chance below for the page that this job
# chose, up to half an hour later; those who did not sign up sent nothing.
#
#            short  long  video
#   desktop   0.15  0.40   0.25
#   mobile    0.45  0.10   0.25
#
# After a run, `bin/driftline evaluate examples/bandit.yaml` estimates what other policies would
# have earned.
input:
  file: data/simulated_sign_ups.csv
  time: time
clock:
  step: 1min
model:
  response: {field: signed_up, family: bernoulli}
  components:
    - {type: trend, order: 1, noise: 1.0e-5, prior: {mean: -1, variance: 1}}
    - type: regression
      fields: [{field: device, levels: [desktop, mobile], baseline: none}]
      per-arm: true
      noise: 1.0e-5
      prior: {mean: 0, variance: 1}
bandit:
  arms: [short, long, video]
  policy: thompson
  epsilon: 0.15   # keeps trying every page, so that the log can judge other policies
  seed: 1
  wait: 30min
  missing: 0
