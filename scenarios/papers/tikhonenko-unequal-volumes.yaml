# The system of the closing remark of Tikhonenko, for which the paper has no formula: priorities with
# a volume law for each class. The parameters are our own, and the values solve the balance equations.
name: tikhonenko-unequal-volumes
classes:
  - {arrival_rate: 0.3, service: Exp(1), volume: 1}
  - {arrival_rate: 0.4, service: Exp(0.8), volume: 2}
volume_limit: 6
expected:
  - {metric: idle_probability, value: 0.3207121267, tolerance: 1e-9}
  - {metric: loss_probability, class: "1", value: 0.1009491856, tolerance: 1e-9}
  - {metric: loss_probability, class: "2", value: 0.1808547420, tolerance: 1e-9}
