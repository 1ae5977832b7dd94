# What do context switches cost? One core runs interrupts, requests and background work, and every
# change between them takes the same time. Times are in microseconds.
#
#   switchq study context-switches.yaml --report switches.html
#
# Useful work takes 60% of the core. Each interruption costs two switches, one away and one back,
# so switches of 8 microseconds take another 15% and nearly double the time of a background job.
name: context-switches
classes:
  - name: interrupt
    arrival_rate: 0.01          # 10,000 a second
    service: 5
  - name: request
    arrival_rate: 0.005
    service: {dist: gamma, shape: 2, mean: 70}
  - name: background
    arrival_rate: 0.0005
    service: {dist: exponential, mean: 400}
run: {arrivals: 2e6}
study:
  vary:
    classes.*.switchover: [0, 1, 2, 4, 6, 8]   # * stands for every class
  metrics: [mean_sojourn, switching_probability]
