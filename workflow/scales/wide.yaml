# For a cluster: more seeds and trials, and every alternative on every seed.
delgado2006:
  seeds: 120
  minutes_per_job: 240
  tuning: {trials: 100, searches: 60, datasets: null}
  sensitivity: {seeds: 120}
  multiverse: {readings: 200}

saadat2017:
  seeds: 100
  minutes_per_job: 240
  tuning: {trials: 100, searches: 50}
  sensitivity: {seeds: 100, methods: null}
  multiverse: {readings: 200}

lim2019:
  seeds: 30
  minutes_per_job: 240
  tuning: {trials: 20, for_each_seed: true}
  sensitivity: {seeds: 30, retune: true}
  networks:
    lstm: &sizes {hidden: {among: [5, 10, 20, 40, 80, 160]}}
    plstm: *sizes
    fru: {<<: *sizes, frequencies: 60}
  protocols: {fair: {networks: {lstm: *sizes, plstm: *sizes, fru: *sizes}}}
  per_series: {sp500: {networks: {fru: {frequencies: 60}}}}

schmidhuber2005:
  seeds: 100
  minutes_per_job: 240
  tuning: {trials: 100, searches: 50}
  sensitivity: {seeds: 100, retune: true}
  experiments: {mackey_glass: {seeds: null, sensitivity: true}}

arena:
  seeds: 50
  minutes_per_job: 240
  tuning: {trials: 100, seeds: 3}
