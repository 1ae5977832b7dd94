# Processor sharing with a volume limit, the third system in Tikhonenko's list, with parameters of
# our own. A service takes 0.4 + 0.6 × the volume. The values come from the product form.
name: tikhonenko-processor-sharing
classes:
  - {arrival_rate: 0.8, service: 0.4, service_per_volume: 0.6, volume: Exp(1)}
discipline: processor_sharing
volume_limit: 5
expected:
  - {metric: idle_probability, value: 0.3535346557, tolerance: 1e-9}
  - {metric: mean_number, class: "1", value: 1.3091179342, tolerance: 1e-9}
  - {metric: number_pmf, class: "1", at: 2, value: 0.1896731579, tolerance: 1e-9}
  - {metric: loss_probability, value: 0.1137023046, tolerance: 1e-9}
