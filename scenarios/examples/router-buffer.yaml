# How many bytes of buffer keep a 1 Gbit/s port's packet loss under one in a billion?
# Times are in microseconds and volumes in bytes.
#
#   switchq study router-buffer.yaml
#
# No exact method reaches a buffer this large with these packet sizes, and no plain simulation could
# count such losses. The search uses the rare-event estimator, and gives a range with its answer.
name: router-buffer
classes:
  - name: voice
    arrival_rate: 0.03          # 30,000 packets a second
    volume: 200
    service: 0.16               # preamble and gap between frames: 20 bytes
    service_per_volume: 0.008   # a byte takes 8 ns
  - name: data
    arrival_rate: 0.2
    volume: {dist: discrete, values: [64, 576, 1500], probabilities: [0.58, 0.33, 0.09]}
    service: 0.16
    service_per_volume: 0.008
preemption: {service: none}     # a packet on the wire is sent to its end
run: {arrivals: 6e5}            # the most to spend on one buffer size
study:
  find: volume_limit
  between: [1500, 256000]
  such_that: {metric: loss_probability, at_most: 1e-9}
