# The classical preemptive queue: section 2 of Brandwajn (1982), and equations (26) to (34) of
# Tikhonenko. The parameters are our own, and the values solve the balance equations.
name: brandwajn-constant-rates
classes:
  - {arrival_rate: 0.3, service: Exp(1)}
  - {arrival_rate: 0.2, service: Exp(0.5)}
expected:
  - {metric: idle_probability, value: 0.3000000000, tolerance: 1e-9}
  - {metric: joint_pmf, at: [2, 1], value: 0.0155043348, tolerance: 1e-9}
  - {metric: joint_pmf, at: [1, 3], value: 0.0203599093, tolerance: 1e-9}
  - {metric: mean_number, class: "2", value: 1.6190476190, tolerance: 1e-9}
