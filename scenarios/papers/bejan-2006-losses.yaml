# The scheme "with losses" in section 1.1 of A. Bejan, "Numerical treatment of the Kendall equation in
# the analysis of priority queueing systems" (2006), with parameters of our own: an interrupted switch
# starts again and an interrupted customer is lost. The values come from the equations printed there.
name: bejan-2006-losses
classes:
  - {arrival_rate: 0.3, service: "Er(2, 4)", switchover: Exp(5)}
  - {arrival_rate: 0.2, service: "Er(3, 3)", switchover: "Er(2, 4)"}
preemption: {switchover: repeat, service: loss}
expected:
  - {metric: service_cycle_lst, class: "2", at: 0.5, value: 0.5907911945, tolerance: 1e-9}
  - {metric: busy_period_lst, at: 0.5, value: 0.5369555435, tolerance: 1e-9}
