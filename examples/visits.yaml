# A baseline and four visits, analysed by the mixed model for repeated measures (MMRM), with an interim
#
# An invented trial. The two replays write the data of one simulated trial, to stand in for real data.
#
#   dosegrain design FILE                                          the power, with the baseline and the dropout
#   dosegrain run FILE                                             the power with the interim, and the type I error
#   dosegrain replay FILE --stage 0 --export cut.csv               the data at the interim
#   dosegrain replay FILE --export final.csv                       the data at the end
#   dosegrain interim FILE cut.csv --out interim                   the decision, and its record
#   dosegrain fit FILE final.csv --interim interim/interim-1.record.json --out final
name: Symptom score over 12 weeks

arms:
  - {name: Placebo, dose: 0}
  - {name: 25 mg, dose: 25}
  - {name: 50 mg, dose: 50}
  - {name: 150 mg, dose: 150}

# The curve, the test and the target dose are of week 12. The effect sets in early, and the score is correlated from
# visit to visit, which the baseline and the early visits turn into power.
visits:
  times: [2, 4, 8, 12]
  baseline: true
  onset: [0.6, 0.85, 0.98, 1]
  correlation: 0.6
response: {sd: 8}
benefit: lower

candidates:
  - {name: emax, model: {type: emax, placebo: 30, maxEffect: -4, ed50: 25}}
  - {name: linear, model: {type: linear, placebo: 30, maxEffect: -4}}
criterion: {type: med, delta: 2}
patients: 200

# Four patients enrol each week. The interim is held when 80 are due their last visit, and enrolment goes on meanwhile.
accrual: {rate: 4}
stages: [{completers: 80}, {}]
test: {alpha: 0.025, futility: {below: 0.1}}

# If the unstructured covariance cannot be estimated, the protocol falls back in this order.
fit: {covariance: [unstructured, heterogeneousToeplitz, compoundSymmetry]}

# About 15% miss week 12, and those who do worse are likelier to leave.
simulation: {trials: 10000, seed: 1, dropout: 0.15, dropoutOdds: 2}
