# Every network and method of the arena, `evornn compare` and the Python API. catalogue.py explains the keys.
# `settings` are the defaults. `compare` is laid over them for that command, which leaves out an entry without it:
# there each trainer has the network of its own paper, and every search or descent the same budget.

networks:
  elman:
    label: Elman
    title: Elman network
    meaning: an Elman network
    default_trainer: rtrl
    settings: {hidden: 7}
    compare: {}
  lstm:
    label: LSTM
    title: LSTM
    meaning: an LSTM
    default_trainer: adam
    settings: {hidden: 5}
    compare: {}
  plstm:
    label: P-LSTM
    title: Phased LSTM
    meaning: a Phased LSTM
    default_trainer: adam
    settings: {hidden: 5, open_share: 0.5, log_periods: [1, 3], leak_after_training: 0.001}
  fru:
    label: FRU
    title: Fourier recurrent unit
    meaning: a Fourier recurrent unit
    default_trainer: adam
    settings: {hidden: 5, frequencies: 4, retention: 0.95}
  esn:
    label: ESN
    title: echo state network
    meaning: an echo state network
    default_trainer: ridge
    settings: {units: 50, density: 0.2, spectral_radius: 0.8, input_scale: 0.5, bias: 0.5}
    compare: {units: 100, density: 0.1, spectral_radius: {between: [0.3, 1]}, input_scale: {log_between: [0.1, 2]}}
  evolino_lstm:
    label: Evolino LSTM
    title: Evolino LSTM
    meaning: Evolino's LSTM
    default_trainer: esp
    settings: {cells: 5, cell_input: tanh, bias_input: true, readout_constant: true, ridge: 1.0e-3}
    # A smaller penalty allows large readout weights that cancel in training. They stop cancelling in a forecast, which then runs away.
    # One such seed decides the mean error. It happens on Spain's consumer prices.
    compare: {ridge: {log_between: [0.1, 30]}}
  cell: {label: Your cell, title: your cell, meaning: your cell, default_trainer: adam} # its file has its settings
  # These have no settings here, since each serves one experiment.
  closed_loop_lstm: {label: Closed-loop LSTM, title: closed-loop LSTM, meaning: an LSTM that is trained on its own output}
  quantised_lstm: {label: Quantised LSTM, title: quantised LSTM, meaning: an LSTM with weights on a few levels}
  rnn: {label: RNN, title: plain recurrent network, meaning: a plain recurrent network}
  peephole_lstm: {label: Peephole LSTM, title: peephole LSTM, meaning: an LSTM with peepholes}

methods:
  # Every search is like this one but for its optimiser, and suits every network.
  random_search:
    label: Random search
    meaning: weights drawn at random, at the same budget
    colour: "#8c8c8c"
    settings:
      trainer: search
      budget: &budget 1500
      bound: &bound {log_between: [0.2, 10]}
      start: random
      optimiser: {name: random_search}
    compare: &on_elman {suits: [elman], budget: &compare_budget 3000, bound: {log_between: [0.3, 8]}, start: zero}
  gga:
    label: GGA
    meaning: a generational genetic algorithm
    colour: "#332288"
    settings: {like: random_search, optimiser: {name: generational_ga, population: &population {among: [16, 32, 48]}}}
    compare: &genetic {<<: *on_elman, optimiser: {population: 50}}
  sga:
    label: SGA
    meaning: a steady-state genetic algorithm
    colour: "#56b4e9"
    settings: {like: random_search, optimiser: {name: steady_state_ga, population: *population}}
    compare: *genetic
  mga:
    label: MGA
    meaning: a mixed genetic algorithm
    colour: "#44aa99"
    settings: {like: random_search, optimiser: {name: mixed_ga, population: *population}}
    compare: *genetic
  clearing:
    label: Clearing
    meaning: a genetic algorithm with niches
    colour: "#999933"
    settings: {like: random_search, optimiser: {name: clearing, population: *population}}
    compare: *genetic
  chc:
    label: CHC
    meaning: a genetic algorithm with restarts (CHC)
    colour: "#117733"
    settings: {like: random_search, optimiser: {name: chc, population: *population}}
    compare: *genetic
  hs:
    label: HS
    meaning: harmony search
    colour: "#e69f00"
    settings:
      like: random_search
      optimiser: &harmony
        {name: harmony_search, memory_rate: 0.99, initial_range: 0.2, draw_range: 0.2,
         bandwidth_start: {log_between: [0.02, 2]}, bandwidth_end: 0.01}
    compare: &compare_harmony
      <<: &unbounded {budget: *compare_budget, bound: 100}
      suits: [esn]
      start: zero
      optimiser: {initial_range: 0.1, draw_range: 0.1, bandwidth_start: {log_between: [0.005, 0.2]}, bandwidth_end: 0.002}
  pso:
    label: PSO
    meaning: particle swarm optimisation
    colour: "#aa4499"
    settings: {like: random_search, optimiser: {name: particle_swarm, particles: 24, inertia: &inertia {between: [0.4, 0.85]}}}
    compare: {<<: *compare_harmony, bound: {log_between: [0.03, 3]}, optimiser: {particles: 30, inertia: 0.6}}
  npso:
    label: NPSO
    meaning: neuroparticle swarm optimisation
    colour: "#ee3377"
    settings:
      like: random_search
      optimiser: {name: particle_swarm, particles: 24, inertia: *inertia, initial_sd: {log_between: [0.05, 1]}, velocity_limit: 0.5}
    compare: {<<: *unbounded, suits: [lstm], optimiser: {particles: 30, initial_sd: {log_between: [0.1, 1]}}}
  es:
    label: ES
    meaning: an evolution strategy
    colour: "#0077bb"
    settings:
      like: random_search
      optimiser: {name: evolution_strategy, population: 24, sigma: &sigma {log_between: [0.02, 1]}, learning_rate: {log_between: [0.003, 1]}}
    compare:
      <<: *unbounded
      suits: [lstm]
      optimiser: {population: 30, sigma: {log_between: [0.02, 0.5]}, learning_rate: {log_between: [0.003, 0.3]}}
  esp:
    label: ESP
    meaning: enforced subpopulations
    colour: "#d95f02"
    settings: &subpopulations
      like: random_search
      # With more than one trial, a network that names no cells would score each candidate twice.
      optimiser: {name: enforced_subpopulations, subpopulation: 24, trials: 1, initial_range: 0.5, mutation: {log_between: [0.003, 0.3]}}
  evolino:
    label: Evolino
    meaning: enforced subpopulations and least squares
    colour: "#d95f02"
    suits: [evolino_lstm]
    in_arena: false # there it is esp
    settings: *subpopulations
    compare: {<<: *unbounded, start: zero, optimiser: {subpopulation: 20, trials: 3, mutation: {log_between: [0.005, 0.2]}}}
  cma_es:
    label: CMA-ES
    meaning: covariance matrix adaptation (CMA-ES)
    colour: "#6f4e7c"
    settings:
      like: random_search
      optimiser: {name: cma_es, population: {among: [6, 10, 16, 32]}, sigma: *sigma}
    compare:
      <<: *unbounded
      suits: [elman]
      optimiser: {population: null, sigma: {log_between: [0.05, 2]}}
  elitist:
    label: (1+λ)-ES
    meaning: an elitist evolution strategy with a step-size rule
    colour: "#b8860b"
    settings:
      like: random_search
      optimiser: {name: elitist_strategy, offspring: {among: [4, 8, 16]}, sigma: *sigma, damping: {log_between: [1, 10]}}
  de:
    label: DE
    meaning: adaptive differential evolution (JADE)
    colour: "#2ca25f"
    settings:
      like: random_search
      optimiser:
        {name: differential_evolution, strategy: current-to-pbest/1/bin, adaptation: 0.1,
         population: {among: [10, 16, 32]}, initial_sd: {log_between: [0.05, 2]}}
  es_adam:
    label: ES-Adam
    meaning: an evolution strategy whose steps are Adam's
    colour: "#33bbee"
    settings:
      like: random_search
      optimiser:
        {name: evolution_strategy, rule: adam, population: {among: [8, 16, 32]},
         sigma: {log_between: [0.003, 0.3]}, learning_rate: {log_between: [0.005, 0.3]}}

  adam:
    label: Adam
    meaning: gradient descent with Adam
    colour: "#cc3311"
    suits: [lstm, plstm, fru, cell]
    settings: {trainer: backpropagation, budget: *budget, learning_rate: {log_between: [3.0e-4, 0.1]}}
    compare: {suits: [lstm], budget: *compare_budget, learning_rate: {log_between: [3.0e-4, 0.05]}}
  tbptt:
    label: TBPTT
    meaning: truncated backpropagation through time
    colour: "#cc6677"
    suits: [elman]
    settings: &descent {trainer: tbptt, budget: *budget, epochs: 124, rule: adam, learning_rate: {log_between: [1.0e-4, 0.1]}}
    compare: &compare_descent {budget: *compare_budget, learning_rate: {log_between: [1.0e-4, 0.03]}}
  rtrl:
    label: RTRL
    meaning: real-time recurrent learning
    colour: "#882255"
    suits: [elman]
    settings: {<<: *descent, trainer: rtrl}
    compare: *compare_descent
  ridge:
    label: Ridge
    meaning: least squares with a ridge penalty
    colour: "#08306b"
    suits: [esn]
    settings: {trainer: least_squares, ridge: {log_between: [1.0e-6, 100]}}
  rls:
    label: RLS
    meaning: recursive least squares
    colour: "#0072b2"
    suits: [esn]
    settings: {trainer: rls, initial_covariance: &covariance {log_between: [0.01, 1.0e+6]}}
    compare: {initial_covariance: &compare_covariance {log_between: [0.01, 1.0e+5]}}
  hs_rls:
    label: HS-RLS
    meaning: harmony search and then recursive least squares
    colour: "#009e73"
    suits: [esn]
    settings: {trainer: search_then_rls, budget: *budget, bound: *bound, optimiser: *harmony, initial_covariance: *covariance}
    compare: {<<: *compare_harmony, initial_covariance: *compare_covariance}

  constant:
    label: Constant
    meaning: the mean of the series
    colour: "#c2a878"
    settings: {baseline: constant}
    compare: &as_it_is {task: {signal: level, warm_up: null}}
  persistence:
    label: Persistence
    meaning: the latest value (persistence)
    colour: "#000000"
    settings: {baseline: persistence}
    compare: *as_it_is
  seasonal_persistence:
    label: Seasonal persistence
    meaning: the value of one season before
    colour: "#555555"
    in_arena: false
    settings: {baseline: seasonal_persistence}
    compare: *as_it_is
  drift:
    label: Drift
    meaning: the latest value plus the mean change (drift)
    colour: "#7a5c3e"
    in_arena: false
    settings: {baseline: drift}
    compare: *as_it_is
  autoregression:
    label: Autoregression
    meaning: a linear autoregression
    colour: "#7a5c3e"
    settings: {baseline: autoregression}
    compare: {trials: 3, task: {warm_up: null}}
  ets:
    label: ETS
    meaning: exponential smoothing (ETS)
    colour: "#7a5c3e"
    in_arena: false
    settings: {baseline: ets}
    compare: &in_proportion {task: {signal: proportion, warm_up: null}}
  theta:
    label: Theta
    meaning: the Theta method
    colour: "#7a5c3e"
    in_arena: false
    settings: {baseline: theta}
    compare: *in_proportion
  arima:
    label: ARIMA
    meaning: a seasonal autoregressive integrated moving average (ARIMA)
    colour: "#7a5c3e"
    in_arena: false
    settings: {baseline: arima}
    compare: *in_proportion
  combination:
    label: Combination
    meaning: the mean of ETS, Theta and ARIMA
    colour: "#7a5c3e"
    in_arena: false
    settings: {baseline: combination}
    compare: *in_proportion
