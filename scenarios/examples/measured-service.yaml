# Service times from a table of measurements, in milliseconds. The table here is SYNTHETIC: it
# stands in for your own log, and describes no real system.
#
#   switchq validate measured-service.yaml
#
# Simulator and solver both take each row as equally likely, and fit no curve.
name: measured-service
classes:
  - name: lookup
    arrival_rate: 0.15
    service: {dist: empirical, file: synthetic-service-times.csv, column: lookup_ms}
    switchover: Exp(20)
  - name: report
    arrival_rate: 0.04
    service: {dist: empirical, file: synthetic-service-times.csv, column: report_ms}
    switchover: Exp(5)
