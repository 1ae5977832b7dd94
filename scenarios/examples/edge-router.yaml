# The processor of an edge router, with three kinds of traffic and one shared buffer.
#
#   switchq validate edge-router.yaml
#
# Higher classes interrupt lower ones. Before the processor serves a class it must load that
# class's context, and a higher class can interrupt that too. A packet that does not fit is lost.
name: edge-router
units: {time: ms, volume: bytes}
classes:                        # highest priority first
  - name: control
    arrival_rate: 0.5           # packets per millisecond
    service: Exp(10)            # exponential with rate 10: a mean of 0.1 ms
    switchover: 0.01            # a bare number is a constant
    volume: 250
  - name: voice
    arrival_rate: 2
    service: U[0.05, 0.15]      # uniform
    switchover: 0.02
    volume: 250
  - name: bulk
    arrival_rate: 1.2
    service: {dist: lognormal, mean: 0.25, sd: 0.15}
    switchover: 0.04
    volume: 1500
preemption:
  switchover: repeat            # a half-loaded context is of no use
  service: resume               # a half-processed packet carries on
volume_limit: 6000
