# For a cluster: more seeds and trials, and every alternative on every seed.
delgado2006:
  seeds: 120
  minutes_per_job: 240
  tuning: {trials: 100, seeds: 5}
  sensitivity: {seeds: 120}

saadat2017:
  seeds: 100
  minutes_per_job: 240
  tuning: {trials: 100, seeds: 5}
  sensitivity: {seeds: 100, methods: null}

lim2019:
  seeds: 30
  minutes_per_job: 240
  tuning: {for_each_seed: true}
  sensitivity: {seeds: 30, retune: true}
  networks:
    lstm: &sizes {hidden: {among: [5, 10, 20, 40, 80, 160]}}
    plstm: *sizes
    fru: {<<: *sizes, frequencies: 60}
  per_series: {sp500: {networks: {fru: {frequencies: 60}}}}

schmidhuber2005:
  seeds: 100
  minutes_per_job: 240
  tuning: {trials: 100, seeds: 5}
  sensitivity: {seeds: 100, retune: true}
  experiments: {mackey_glass: {seeds: null, sensitivity: true}}

arena:
  seeds: 50
  minutes_per_job: 240
  tuning: {trials: 100, seeds: 3}
