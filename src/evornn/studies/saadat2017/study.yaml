short: Saadat 2017
title: Harmony search on echo state networks
topic: Harmony search
citation: >-
  J. Saadat, P. Moallem and H. Koofigar (2017). Training Echo Estate Neural Network Using Harmony Search
  Algorithm. International Journal of Artificial Intelligence 15(1), 163–179.

methods:
  pso: {label: PSO, meaning: particle swarm optimisation, colour: "#aa4499"}
  hs: {label: HS, meaning: harmony search, colour: "#e69f00"}
  rls: {label: RLS, meaning: recursive least squares, colour: "#0072b2"}
  hs_rls: {label: HS-RLS, meaning: "HS on the first 80% of the training span, then RLS on the rest", colour: "#009e73"}
  rls_tail: {label: RLS on the last 20%, meaning: HS-RLS without the HS, colour: "#88ccee"}
  ridge: {label: Ridge, meaning: least squares with a tuned penalty, colour: "#5d6ea8"}
  least_squares: {label: Least squares, meaning: "the readout with the least training error, and so a floor under all others", colour: "#6f4e7c"}
  linear: {label: Linear, meaning: "linear regression on the embedding, with no reservoir", colour: "#7a5c3e"}
  noise_floor: {label: Noise floor, meaning: "the error of knowing the clean series exactly", colour: "#d55e00"}
