# The processor of an edge router, with three kinds of traffic. Times are in milliseconds.
#
#   switchq validate edge-router.yaml
#
# Higher classes interrupt lower ones. Before the processor serves a class it must load that
# class's context, and a higher class can interrupt that too.
name: edge-router
classes:                        # highest priority first
  - name: control
    arrival_rate: 0.5           # packets per millisecond
    service: Exp(10)            # exponential with rate 10: a mean of 0.1 ms
    switchover: Exp(100)
  - name: voice
    arrival_rate: 2
    service: Er(3, 30)          # Erlang: three phases of rate 30
    switchover: Exp(50)
  - name: bulk
    arrival_rate: 1.2
    service: {dist: erlang, k: 2, mean: 0.25}
    switchover: Exp(25)
preemption:
  switchover: repeat            # a half-loaded context is of no use
  service: resume               # a half-processed packet carries on
