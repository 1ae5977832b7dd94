# Section 1 of A. Brandwajn, "A finite difference equations approach to a priority queue" (1982), with
# parameters of our own: distinct arrival rates and a finite room for level 2. The values come from
# its formula (12), worked out to 120 digits.
name: brandwajn-queue-dependent
classes:
  - {arrival_rate: 0.4, service: Exp(1)}
  - arrival_rate: [0.6, 0.5, 0.4, 0.3, 0.2, 0.1, 0]
    service: Exp(1)
    service_speed: [1, 1.25, 1.5]
expected:
  - {metric: idle_probability, value: 0.2278214343, tolerance: 1e-9}
  - {metric: joint_pmf, at: [2, 1], value: 0.0202880302, tolerance: 1e-9}
  - {metric: joint_pmf, at: [1, 3], value: 0.0358914571, tolerance: 1e-9}
  - {metric: mean_number, class: "2", value: 1.5687778447, tolerance: 1e-9}
