is_paper: false
short: Your series
title: Every method on your own series
citation: ""
about: ""

# A meaning completes the sentence "Use ..." or "... trained by ...".
methods:
  gga: {label: GGA, meaning: a generational genetic algorithm, colour: "#332288"}
  sga: {label: SGA, meaning: a steady-state genetic algorithm, colour: "#56b4e9"}
  mga: {label: MGA, meaning: a mixed genetic algorithm, colour: "#44aa99"}
  clearing: {label: Clearing, meaning: a genetic algorithm with niches, colour: "#999933"}
  chc: {label: CHC, meaning: a genetic algorithm with restarts (CHC), colour: "#117733"}
  tbptt: {label: TBPTT, meaning: truncated backpropagation through time, colour: "#cc6677"}
  rtrl: {label: RTRL, meaning: real-time recurrent learning, colour: "#882255"}
  pso: {label: PSO, meaning: particle swarm optimisation, colour: "#aa4499"}
  hs: {label: HS, meaning: harmony search, colour: "#e69f00"}
  rls: {label: RLS, meaning: recursive least squares, colour: "#0072b2"}
  hs_rls: {label: HS-RLS, meaning: harmony search and then recursive least squares, colour: "#009e73"}
  adam: {label: Adam, meaning: gradient descent with Adam, colour: "#cc3311"}
  es: {label: ES, meaning: an evolution strategy, colour: "#0077bb"}
  npso: {label: NPSO, meaning: neuroparticle swarm optimisation, colour: "#ee3377"}
  evolino: {label: Evolino, meaning: enforced subpopulations and least squares, colour: "#d95f02"}
  cma_es: {label: CMA-ES, meaning: covariance matrix adaptation (CMA-ES), colour: "#6f4e7c"}
  random_search: {label: Random search, meaning: random search, colour: "#8c8c8c"}
  constant: {label: Constant, meaning: the mean of the series, colour: "#c2a878"}
  persistence: {label: Persistence, meaning: the latest value (persistence), colour: "#000000"}
  seasonal_persistence: {label: Seasonal persistence, meaning: the value of one season before, colour: "#555555"}
  drift: {label: Drift, meaning: the latest value plus the mean change (drift), colour: "#7a5c3e"}
  autoregression: {label: Autoregression, meaning: a linear autoregression, colour: "#7a5c3e"}
  ets: {label: ETS, meaning: exponential smoothing (ETS), colour: "#7a5c3e"}

items:
  advice: {kind: text, make: outcome.advice, needs: &all {runs: {}, series: true}}
  forecast_figure:
    kind: figure
    title: The forecast
    caption: >-
      The whole series, and below it the end with the forecast. The band is as wide as the method's errors
      in the test span suggest, so it is too narrow if the series changes its ways.
    make: outcome.forecast_figure
    needs: {series: true, tables: [forecast]}
  forecast:
    kind: table
    title: The forecast in numbers
    caption: They are in forecast.csv, with all their digits.
    make: outcome.forecast
    needs: *all
  ranking:
    kind: table
    title: The ranking
    caption: >-
      The mean squared error in the test span, in the series' own units, with its 95% interval. It is in ranking.csv,
      and each run is in runs.csv. A method whose network is "none" is a simple baseline.
    make: outcome.ranking
    needs: *all
