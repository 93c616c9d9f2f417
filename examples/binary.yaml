# Responders and non-responders, on a curve written as a formula
#
# An invented trial. The formula gives the log odds of a response at dose x.
name: Binary response with a formula
doses: {min: 0, max: 200, step: 10}
model:
  type: formula
  mean: base + rise * (1 - exp(-x / scale))
  parameters: {base: -2, rise: 2, scale: 40}
response: {type: binary, link: logit}

# The dose that gives 80% of the rise in the probability of a response.
criterion: {type: edp, p: 0.8, scale: probability}

# The best design in the worst case, for any scale from 20 to 80.
robust:
  method: maximin
  ranges: {scale: [20, 80]}

patients: 600

# Also report how many patients would estimate the target dose to within this standard error.
standardError: 25
compare:
  doubling: {doses: [0, 20, 50, 100, 200]}

# Profile-likelihood intervals follow a curved model better than the default, wald.
fit: {intervals: profile}
