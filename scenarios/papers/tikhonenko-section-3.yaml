# The priority system of section 3 of Tikhonenko, with parameters of our own. With volumes of 1 and
# equal service rates the total is M/M/1 with three places, and both classes lose its share. The
# misprints are what the paper's formula gives (--method tikhonenko_priority).
name: tikhonenko-section-3
classes:
  - {arrival_rate: 0.3, service: Exp(1), volume: 1}
  - {arrival_rate: 0.4, service: Exp(1), volume: 1}
volume_limit: 3
expected:
  - {metric: loss_probability, class: "1", value: 0.1354125543, tolerance: 1e-9}
  - {metric: loss_probability, class: "2", value: 0.1354125543, tolerance: 1e-9}
  - {metric: loss_probability, class: "1", value: 0.2572, tolerance: 5e-5, misprint: true}
  - {metric: loss_probability, class: "2", value: 0.0441, tolerance: 5e-5, misprint: true}
