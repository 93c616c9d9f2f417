# Go or stop, with a small placebo arm that borrows from earlier trials
#
# The outcome is the change in a symptom score, and lower is better. The earlier trials are invented.
#
#   dosegrain design FILE    what the history is worth, and its price if the control has moved
#   dosegrain run FILE       the chances of go, consider and stop, and of each dose
#   dosegrain stress FILE    the chance of a false go when the world is not ideal
name: Borrowing a control

arms:
  - {name: Placebo, dose: 0}
  - {dose: 10, ratio: 2}
  - {dose: 30, ratio: 2}
  - {dose: 100, ratio: 2}
response: {sd: 10}
benefit: lower
candidates:
  - {name: emax, model: {type: emax, e0: -5, ed50: 15, maxEffect: -5}}
  - {name: linear, model: {type: linear, e0: -5, maxEffect: -5}}
patients: 175

# Effects under prior and decision are positive in the direction of benefit. The history keeps its own sign.
prior:
  effect: {mean: 3, sd: 4}
  control:
    history:
      - {mean: -4.6, sd: 10.2, n: 110}
      - {mean: -5.8, sd: 9.7, n: 85}
      - {mean: -4.9, sd: 10.4, n: 140}
    heterogeneity: 2  # The true placebo means of trials may differ by about this much.
    robust: 0.2       # The chance that this trial is not like the earlier ones.
decision:
  minimum: 2  # The least effect that is worth having
  target: 5   # The effect that is hoped for
  dose: {effect: 3, probability: 0.6}
fit: {intervals: wald}

simulation: {trials: 10000, seed: 1}
