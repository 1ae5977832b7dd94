# The generalised Erlang system M/G/n/(0,V), the second in Tikhonenko's list, with parameters of our
# own. A service takes 0.4 + 0.6 × the volume. The values come from the product form.
name: tikhonenko-erlang-volume
classes:
  - {arrival_rate: 2, service: 0.4, service_per_volume: 0.6, volume: Exp(1)}
servers: 4
capacity: 4
volume_limit: 5
expected:
  - {metric: idle_probability, value: 0.1773956587, tolerance: 1e-9}
  - {metric: mean_number, class: "1", value: 1.5197865976, tolerance: 1e-9}
  - {metric: number_pmf, class: "1", at: 2, value: 0.2974177552, tolerance: 1e-9}
  - {metric: loss_probability, value: 0.1543309490, tolerance: 1e-9}
