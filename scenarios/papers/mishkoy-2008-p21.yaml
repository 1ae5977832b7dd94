# Scheme P21 of Mishkoy (2008) on a small system of our own: switches start again, services resume.
# The misprint is what the h_k printed for P21 gives. It is that of P22, where services start again.
name: mishkoy-2008-p21
classes:
  - {arrival_rate: 0.3, service: "Er(2, 4)", switchover: Exp(5)}
  - {arrival_rate: 0.2, service: "Er(3, 3)", switchover: "Er(2, 4)"}
preemption: P21
expected:
  - {metric: service_cycle_lst, class: "2", at: 0.5, value: 0.5577668722, tolerance: 1e-9}
  - {metric: switch_cycle_lst, class: "2", at: 0.5, value: 0.7538398140, tolerance: 1e-9}
  - {metric: busy_period_lst, at: 0.5, value: 0.5249665856, tolerance: 1e-9}
  - {metric: service_cycle_lst, class: "2", at: 0.5, value: 0.545961, tolerance: 1e-6, misprint: true}
