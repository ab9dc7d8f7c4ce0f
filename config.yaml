# Every number of every experiment, at the papers' scale. docs/config.md explains the keys.
# workflow/scales/ holds what `quick` and `wide` change.
# A range in place of a value (between, log_between, among) is tuned on validation data.

scale: full # picks the default target: quick, full or wide

# Delgado, Pegalajar and Cuéllar (2006): genetic algorithms on Elman networks
delgado2006:
  seeds: 30
  seeds_per_job: 30
  tuning: {trials: 20, trials_per_job: 20, seeds: 1} # each trial runs on every region
  sensitivity: {seeds: 12}

  series:
    gdp:
      source: regional
      table: gdp_per_capita
      first_year: 1986
      years: 15
      unit: 1000 # thousands of euros
      datasets: &regions
        [andalucia, aragon, asturias, baleares, canarias, cantabria, castilla_leon, castilla_la_mancha,
         cataluna, extremadura, galicia, madrid, murcia, la_rioja, valencia]
    debt: {source: regional, table: debt_pct_gdp, first_year: 1994, years: 15, datasets: *regions}

  experiments:
    gdp: {series: [gdp]}
    debt: {series: [debt]}

  task:
    training_years: 11
    test_years: 4
    validation_years: 2 # the last of the training years, held out when tuning
    scaling: none

  networks:
    elman: {hidden: 7, readout: current} # Table 1

  methods:
    # Table 2. The budget counts evaluations; each weight lies within ±bound.
    gga:
      trainer: search
      budget: 50000
      bound: 5.0
      optimiser:
        name: generational_ga
        population: 50
        elite: 2
        blend_alpha: 0.5
        crossover_probability: 0.8
        mutation: step
        mutation_probability: 0.08
        mutation_per: gene
        mutation_step: 0.1 # at most this share of the gene's range
    sga:
      trainer: search
      budget: 50000
      bound: 5.0
      optimiser:
        name: steady_state_ga
        population: 50
        elite: 2
        blend_alpha: 0.5
        mutation: step
        mutation_probability: 0.08
        mutation_per: gene
        mutation_step: 0.1
        replace: parents
    mga:
      trainer: search
      budget: 50000
      bound: 5.0
      optimiser:
        name: mixed_ga
        population: 50
        elite: 2
        blend_alpha: 0.5
        mutation: step
        mutation_probability: 0.08
        mutation_per: gene
        mutation_step: 0.1
        replace: parents
        also_mutate: parents
        survivors: best
    clearing:
      trainer: search
      budget: 50000
      bound: 5.0
      optimiser:
        name: clearing
        population: 50
        elite: 2
        blend_alpha: 0.5
        crossover_probability: 0.8
        mutation: step
        mutation_probability: 0.08
        mutation_per: gene
        mutation_step: 0.1
        niche_radius: 0.35 # of the largest distance in the population
        niche_capacity: 1
    chc:
      trainer: search
      budget: 50000
      bound: 5.0
      optimiser: {name: chc, population: 50, elite: 2, blend_alpha: 0.5, threshold_decrement: 0.1}

    # Table 3. An epoch costs three passes, so the budget pays for 33 restarts.
    tbptt:
      trainer: tbptt
      budget: 50000
      epochs: 500
      learning_rate: 0.001
      unfold: 2
      rule: descent
      update_after: step
      initial_range: 0.5
    rtrl:
      trainer: rtrl
      budget: 50000
      epochs: 500
      learning_rate: 0.001
      rule: descent
      update_after: step
      initial_range: 0.5

    # Controls. The baselines always see the series as it is.
    random_search: {trainer: search, budget: 50000, bound: 5.0, optimiser: {name: random_search}}
    persistence: {baseline: persistence, task: {scaling: none}}
    drift: {baseline: drift, task: {scaling: none}}
    linear_trend: {baseline: linear_trend, task: {scaling: none}}

  protocols:
    paper: {}
    fair:
      task: {scaling: log_growth}
      methods:
        gga: &tuned_ga
          bound: &tuned_bound {log_between: [0.03, 10]}
          optimiser:
            blend_alpha: &tuned_alpha {between: [0.1, 0.7]}
            mutation_probability: {log_between: [0.005, 0.3]}
            mutation_step: {log_between: [0.005, 0.5]}
        sga: *tuned_ga
        mga: *tuned_ga
        clearing: *tuned_ga
        chc:
          bound: *tuned_bound
          optimiser: {blend_alpha: *tuned_alpha, threshold_decrement: {log_between: [0.01, 0.3]}}
        tbptt: &tuned_descent
          rule: adam
          learning_rate: {log_between: [1.0e-6, 0.1]}
          initial_range: {log_between: [0.03, 5]}
        rtrl: *tuned_descent
        random_search: {bound: *tuned_bound}

  controls:
    runs: 5 # the median counts
    # Each GA, with the paper's settings, on a sphere whose centre is off the origin. The limit is loose
    # since two of them cannot settle: CHC restarts once its members are close, and SGA overwrites good parents.
    sphere: {dimension: 10, budget: 50000, loss: 0.5, share_of_random_search: 0.05}
    # TBPTT without truncation and RTRL, against central differences in float64.
    gradient_error: 1.0e-6
    # Both, on the outputs of a known Elman network; the loss is over the targets' variance.
    teacher: {hidden: 3, steps: 40, budget: 50000, learning_rate: 0.01, loss: 0.01}
