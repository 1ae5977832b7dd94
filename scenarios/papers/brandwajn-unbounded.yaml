# Section 1 of Brandwajn (1982) with both rooms unbounded, and parameters of our own. The values come
# from its formula (12) in 1,500 digits, with the equal arrival rates set 1e-13 apart.
name: brandwajn-unbounded
classes:
  - {arrival_rate: 0.4, service: Exp(1)}
  - {arrival_rate: [0.6, 0.5, 0.4, 0.3], service: Exp(1), service_speed: [1, 1.25, 1.5]}
expected:
  - {metric: idle_probability, value: 0.2209936351, tolerance: 1e-9}
  - {metric: joint_pmf, at: [2, 1], value: 0.0196799988, tolerance: 1e-9}
  - {metric: joint_pmf, at: [1, 3], value: 0.0348157916, tolerance: 1e-9}
  - {metric: mean_number, class: "2", value: 1.8022386004, tolerance: 1e-9}
