# A two-stage trial under right and wrong guesses of the curve
#
# The anxiety study of Dette, Kiss, Bevanda and Bretz, "Optimal designs for the EMAX, log-linear and
# exponential model". The doses and the curve are theirs; the noise, size and stages are an illustration.
#
#   dosegrain design FILE    the best second stage, if the guess is right
#   dosegrain run FILE       what adapting wins back, if it is wrong
name: Anxiety study

# Any dose from 0 to 150 mg. For real tablets, write {levels: [0, 10, 25, 50, 100, 150]}.
doses: {min: 0, max: 150}

# The planning guess: mean = e0 + emax * dose / (dose + ed50).
model: {type: emax, e0: 0, emax: 0.467, ed50: 25}
response: {type: normal, sd: 0.5}

# The aim: estimate the dose that gives half of the largest effect in the range.
criterion: {type: edp, p: 0.5}
patients: 300

# Fixed designs to compare with. Without weights, the doses get equal shares.
compare:
  standard: {doses: [0, 10, 25, 50, 100, 150]}

stages:
  - {share: 0.4, doses: [0, 10, 25, 50, 100, 150]}
  - {}  # The rest, on doses that are chosen from the first stage's data.

# Profile-likelihood intervals keep their level after adaptation far better than the default, wald.
fit: {intervals: profile}

simulation: {trials: 10000, seed: 1}

# Each value is one scenario. The guess stays at 25 while the truth moves.
vary:
  simulation.truth.ed50: [5, 10, 25, 60, 100]
