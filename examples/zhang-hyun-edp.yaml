# Five effective doses at once, in one stage
#
# Zhang and Hyun (2016), "Robust c-optimal design for estimating multiple EDp under the 4-parameter logistic
# model", Tables III and IV.
name: One-stage designs for five EDp (Zhang and Hyun)
doses: {min: 0.001, max: 8}
model: {type: logistic4, e0: 0, einf: -1.7, ed50: 4, hill: 5}

# The geometric mean of the five efficiencies. Add weights to favour some.
criterion: {type: edp, p: [0.1, 0.3, 0.5, 0.7, 0.9], of: asymptote}

# The paper's three curves.
vary:
  model.ed50: [1, 4, 6]
