# Telling a curve with a downturn from one without, while estimating it
#
# Lexvold (2015), "DT-optimal designs for probit models in clinical trials": the strong downturn. The thesis
# writes the curve with the opposite signs.
name: DT-optimal designs for a probit curve (Lexvold)

# Log doses.
doses: {min: -14, max: -4}

# Normal outcomes around pnorm(b0 + b1 x + b2 x^2).
model: {type: probit, b0: -4.63, b1: -1.23, b2: -0.07}

# The rival has no b2. Its values only start the search for its best fit.
criterion:
  type: dt
  rival: {type: probit, b0: 1, b1: 0.1}
  lambda: 0.5

compare:
  uniform: {doses: [-14, -12, -10, -8, -6, -4]}

# The trade-off, from telling the two apart (0) to estimating the parameters (1).
vary:
  criterion.lambda: {from: 0, to: 1, count: 11}
