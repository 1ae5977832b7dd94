# W3: seven classes with switchovers, random volumes and a volume limit.
name: W3
classes:
  - &class
    arrival_rate: 4
    service: Er(3, 200)
    switchover: Exp(100)
    volume: {dist: exponential, mean: 1}
  - *class
  - *class
  - *class
  - *class
  - *class
  - *class
preemption: P11
volume_limit: 12
