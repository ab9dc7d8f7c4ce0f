short: Delgado 2006
title: Genetic algorithms on Elman networks
citation: >-
  M. Delgado, M. C. Pegalajar and M. P. Cuéllar (2006). Evolutionary Training for Dynamical Recurrent
  Neural Networks: An Application in Financial Time Series Prediction.
about: >-
  The paper trains a small Elman network on eleven yearly values for each of Spain's regions, forecasts four
  more by feeding the output back, and reports that five genetic algorithms beat two gradient methods.
  Its data could not be found. We use two substitutes, GDP per head (gdp) and regional debt as a share of GDP
  (debt), so we test directions and not sizes, and give a verdict only where both agree.

methods:
  gga: {label: GGA, meaning: generational genetic algorithm, colour: "#332288"}
  sga: {label: SGA, meaning: steady-state genetic algorithm, colour: "#56b4e9"}
  mga: {label: MGA, meaning: "mixed genetic algorithm, which mutates the parents too", colour: "#44aa99"}
  clearing: {label: Clearing, meaning: generational genetic algorithm with niches, colour: "#999933"}
  chc: {label: CHC, meaning: "genetic algorithm with elitist selection, incest prevention and restarts", colour: "#117733"}
  tbptt: {label: TBPTT, meaning: truncated backpropagation through time, colour: "#cc6677"}
  rtrl: {label: RTRL, meaning: real-time recurrent learning, colour: "#882255"}
  drift: {label: Drift, meaning: the latest value plus the mean yearly change, colour: "#7a5c3e"}
  linear_trend: {label: Linear trend, meaning: a straight line in time, colour: "#c2a878"}
