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
  experiments:
    top_budget: {seeds: null, trials: null}
    memory: &memory
      <<: &wider {seeds: null, searches: 50, trials: 20}
      series: [adding_10, adding_100, adding_500, cue_10, cue_100, cue_500, anbncn]
    memory_6000: *memory
    memory_50000: *memory
    free_running: &free_running {<<: *wider, series: [free_20, free_100]}
    free_running_6000: *free_running
    free_running_50000: *free_running
    no_gradient: &no_gradient {<<: *wider, series: [hit_rate, real_hit_rate, three_levels, seven_levels]}
    no_gradient_6000: *no_gradient
    no_gradient_50000: *no_gradient
