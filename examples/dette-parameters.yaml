# A fixed design across a grid of true parameters
#
# Figure 6.1 of Dette, Kiss, Bevanda and Bretz, "Optimal designs for the EMAX, log-linear and exponential
# model". `dosegrain run FILE --out DIR` draws it. This is the right panel; for the left, use {type: d}.
name: Optimal designs under wrong parameters (Dette et al.)
doses: {min: 0, max: 150}
model: {type: emax, e0: 0, emax: 0.467, ed50: 25}
criterion: {type: edp, p: 0.5}

# The optimal designs for the guess above.
compare:
  edp-optimal: {doses: [0, 18.75, 150], weights: [0.25, 0.5, 0.25]}
  d-optimal: {doses: [0, 18.75, 150]}

# Each scenario holds them against the best design for its own parameters.
vary:
  model.emax: {from: 0.2, to: 0.8, count: 4}
  model.ed50: {from: 5, to: 60, count: 12}
