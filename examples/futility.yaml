# Is a futility look worth it, and when should it be held?
#
# The search finds the fewest patients that a trial takes on average if the drug fails, among the protocols that
# keep a power of 80% if it works. It then compares the winner with the smallest trial that has no look.
#
#   dosegrain optimize FILE --out best    the search; best/best-study.yaml is its winner
#   dosegrain run FILE                    the study as written, which ignores optimize
name: A futility look, tuned

arms:
  - {name: Placebo, dose: 0, ratio: 2}
  - {dose: 10}
  - {dose: 30}
  - {dose: 100, ratio: 2}
response: {sd: 1}
candidates:
  - {name: emax, model: {type: emax, ed50: 15, maxEffect: 0.45}}
  - {name: linear, model: {type: linear, maxEffect: 0.45}}
patients: 270
stages: [{share: 0.5}, {}]
test:
  futility: {below: 0.1}  # Stop if the chance of a significant test at the end is below this.
fit: {intervals: wald}

simulation: {trials: 10000, seed: 1}

optimize:
  minimize: patients
  where: {simulation.truth: flat}
  subjectTo:
    - {path: measures.rejected.value, atLeast: 0.8, where: {simulation.truth: emax}}
  choose:
    patients: {from: 180, to: 360}
    stages.0.share: {from: 0.2, to: 0.8}
    test.futility.below: {from: 0.02, to: 0.5}
