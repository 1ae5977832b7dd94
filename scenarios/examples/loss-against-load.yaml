# Loss against load, under each rule for an interrupted service. Times are in milliseconds.
#
#   switchq study loss-against-load.yaml --report loss.html
#
# Alarms interrupt batch jobs, and both share eight places. The rules that throw work away fill
# the places sooner; `loss` frees them, but each interruption costs a job. The exact value stands
# beside each estimate wherever a method applies.
name: loss-against-load
classes:
  - name: alarm
    arrival_rate: 0.4
    service: {dist: erlang, k: 2, mean: 0.5}
    switchover: {dist: exponential, mean: 0.02}
  - name: batch
    arrival_rate: 0.4           # with a mean service of 1, also the load of this class
    service: {dist: erlang, k: 3, mean: 1}
    switchover: {dist: exponential, mean: 0.05}
capacity: 8
run: {arrivals: 1e6}            # for each point
study:
  vary:
    preemption.service: [resume, repeat, repeat_identical, loss, none]
    classes.batch.arrival_rate: {from: 0.3, to: 0.9, step: 0.2}
  metrics: [loss_probability]
