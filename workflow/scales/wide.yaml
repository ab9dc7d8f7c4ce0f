# For a cluster: more seeds and trials, and every alternative on every seed.
delgado2006:
  seeds: 120
  seeds_per_job: 60
  tuning: {trials: 100, trials_per_job: 25, seeds: 5}
  sensitivity: {seeds: 120}

saadat2017:
  seeds: 100
  seeds_per_job: 50
  tuning: {trials: 100, trials_per_job: 50, seeds: 5}
  sensitivity: {seeds: 100, methods: null}
