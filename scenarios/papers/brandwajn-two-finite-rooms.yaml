# The end of section 1 of Brandwajn (1982), with parameters of our own: both levels have a finite
# room. The values solve its equations (1) to (4), (14) and (15).
name: brandwajn-two-finite-rooms
classes:
  - {arrival_rate: 0.4, service: Exp(1), capacity: 3}
  - arrival_rate: [0.6, 0.5, 0.4, 0.3, 0.2, 0.1]
    service: Exp(1)
    service_speed: [1, 1.25, 1.5]
    capacity: 5
expected:
  - {metric: idle_probability, value: 0.2360198471, tolerance: 1e-9}
  - {metric: joint_pmf, at: [2, 1], value: 0.0215394748, tolerance: 1e-9}
  - {metric: joint_pmf, at: [1, 3], value: 0.0373326633, tolerance: 1e-9}
  - {metric: mean_number, class: "2", value: 1.4618392477, tolerance: 1e-9}
