# `out` is this search's folder as switchq 0.1.1 wrote it.
classes:
  - {name: a, arrival_rate: 0.5, service: "U[0, 1]"}
run: {arrivals: 1e4, estimator: direct}
study: {find: capacity, between: [1, 2], such_that: {metric: loss_probability, at_most: 0.1}}
