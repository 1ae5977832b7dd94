# How many agents answer 80% of calls within 20 seconds? 200 calls an hour of 3 minutes each are
# 10 erlangs.
#
#   switchq study call-centre.yaml
#
# To let callers hang up, add --set "classes.calls.patience={dist: exponential, mean: 120}". A caller
# who hangs up has stopped waiting, so then bound abandonment_probability too.
name: call-centre
units: {time: s}
classes: [{name: calls, arrival_rate: 0.0555555556, service: {dist: exponential, mean: 180}}]
study:
  find: servers
  between: [1, 100]
  such_that: {metric: wait_cdf, class: calls, at: 20, at_least: 0.8}
