# What `evornn compare` runs. It adds the series, the horizon and the season. docs/config.md explains the keys.
# Its networks and methods are the entries of src/evornn/fitting/catalogue.yaml that have the key `compare`.
compare:
  seeds: 5
  tuning: {trials: 12, seeds: 1}
  experiments: {compare: {series: [series], protocols: [fair]}}
  task: {signal: {among: [level, change]}, warm_up: 150}
