# W2: three classes under preemptive resume, at load 0.9.
name: W2
classes:
  - &class {arrival_rate: 0.3, service: {dist: erlang, k: 3, mean: 1}}
  - *class
  - *class
expected:
  - {metric: mean_sojourn, class: '1', value: 1.28571428571, tolerance: 1e-9}
  - {metric: mean_sojourn, class: '2', value: 2.85714285714, tolerance: 1e-9}
  - {metric: mean_sojourn, class: '3', value: 17.5, tolerance: 1e-9}
