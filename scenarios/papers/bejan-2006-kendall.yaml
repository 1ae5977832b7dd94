# Kendall's equation, (1) in Bejan (2006), for M/M/1 with parameters of our own. The transform is the
# smaller root of a quadratic; mean and variance come from the paper's Example 2. The load there
# should read -lambda beta'(0); the printed -beta(0) / lambda would be -2.
name: bejan-2006-kendall
classes:
  - {arrival_rate: 0.5, service: Exp(1)}
expected:
  - {metric: busy_period_lst, at: 2, value: 0.2984378813, tolerance: 1e-9}
  - {metric: busy_period_mean, value: 2, tolerance: 1e-9}
  - {metric: busy_period_variance, value: 12, tolerance: 1e-9}
  - {metric: traffic, class: "1", value: 0.5, tolerance: 1e-9}
