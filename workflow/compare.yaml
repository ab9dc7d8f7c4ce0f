# What `evornn compare` runs. It adds the series, the horizon and the season. docs/config.md explains the keys.
# Each trainer has the network of its own paper, and every search or descent the same budget.
compare:
  seeds: 5
  tuning: {trials: 12, seeds: 1}
  experiments: {compare: {series: [series], protocols: [fair]}}
  task: {signal: {among: [level, change]}, warm_up: 150}

  networks:
    elman: {hidden: 7}
    lstm: {hidden: 5}
    esn: {units: 100, density: 0.1, bias: 0.5, spectral_radius: {between: [0.3, 1]}, input_scale: {log_between: [0.1, 2]}}
    evolino_lstm: {cells: 5, cell_input: tanh, bias_input: true, readout_constant: true, ridge: {log_between: [1.0e-6, 10]}}

  methods:
    gga: &genetic
      trainer: search
      networks: &elman {lstm: null, esn: null, evolino_lstm: null}
      budget: &budget 3000
      bound: &bound {log_between: [0.3, 8]}
      optimiser: {name: generational_ga}
    sga: {<<: *genetic, optimiser: {name: steady_state_ga}}
    mga: {<<: *genetic, optimiser: {name: mixed_ga}}
    clearing: {<<: *genetic, optimiser: {name: clearing}}
    chc: {<<: *genetic, optimiser: {name: chc}}
    random_search: {<<: *genetic, optimiser: {name: random_search}}
    cma_es: {<<: *genetic, bound: 100, start: random, optimiser: {name: cma_es, sigma: {log_between: [0.05, 2]}}}
    tbptt: &descent {trainer: tbptt, budget: *budget, epochs: 124, rule: adam, learning_rate: {log_between: [1.0e-4, 0.03]}}
    rtrl: {<<: *descent, trainer: rtrl}

    hs: &harmony
      trainer: search
      networks: &esn {elman: null, lstm: null, evolino_lstm: null}
      budget: *budget
      bound: 100
      optimiser:
        {name: harmony_search, memory_rate: 0.99, initial_range: 0.1, draw_range: 0.1,
         bandwidth_start: {log_between: [0.005, 0.2]}, bandwidth_end: 0.002}
    pso: {<<: *harmony, bound: {log_between: [0.03, 3]}, optimiser: {name: particle_swarm, particles: 30}}
    rls: {trainer: rls, initial_covariance: &covariance {log_between: [0.01, 1.0e+5]}}
    hs_rls: {<<: *harmony, trainer: search_then_rls, initial_covariance: *covariance}

    adam: {trainer: backpropagation, budget: *budget, learning_rate: {log_between: [3.0e-4, 0.05]}}
    es: &strategy
      trainer: search
      networks: {elman: null, esn: null, evolino_lstm: null}
      budget: *budget
      bound: 100
      start: random
      optimiser: {name: evolution_strategy, sigma: {log_between: [0.02, 0.5]}, learning_rate: {log_between: [0.003, 0.3]}}
    npso:
      <<: *strategy
      optimiser: {name: particle_swarm, particles: 30, inertia: {between: [0.4, 0.85]}, initial_sd: {log_between: [0.1, 1]}, velocity_limit: 0.5}

    evolino:
      trainer: search
      networks: {elman: null, lstm: null, esn: null}
      budget: *budget
      bound: 100
      optimiser: {name: enforced_subpopulations, initial_range: 0.5, mutation: {log_between: [0.005, 0.2]}}

    constant: {baseline: constant, task: &as_it_is {signal: level, warm_up: null}}
    persistence: {baseline: persistence, task: *as_it_is}
    seasonal_persistence: {baseline: seasonal_persistence, task: *as_it_is}
    drift: {baseline: drift, task: *as_it_is}
    autoregression: {baseline: autoregression, trials: 3, task: {warm_up: null}}
    ets: {baseline: ets, task: *as_it_is}
