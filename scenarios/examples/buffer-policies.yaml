# Full sharing, a threshold and push-out in one router. Times are in milliseconds, volumes in kB.
#
#   switchq study buffer-policies.yaml --report policies.html
#
# Urgent packets go first, but they share 24 kB with bulk ones, which fill it as their load grows.
# That is full sharing. A threshold of 18 keeps the last 6 kB for urgent packets, and push-out lets
# them take the room of waiting bulk packets.
name: buffer-policies
units: {time: ms, volume: kB}
classes:
  - name: urgent
    arrival_rate: 0.8
    service: {dist: erlang, k: 2, mean: 0.5}
    volume: 2
  - name: bulk
    arrival_rate: 0.5           # with a mean service of 1, also the load of this class
    service: {dist: erlang, k: 2, mean: 1}
    volume: 4
volume_limit: 24
preemption: {service: none}     # a packet on the wire is sent to its end
run: {arrivals: 1e6}            # for each point
study:
  vary:
    push_out: [false, true]
    classes.bulk.volume_threshold: [null, 18]
    classes.bulk.arrival_rate: {from: 0.3, to: 0.9, step: 0.2}
  metrics: [loss_probability]
