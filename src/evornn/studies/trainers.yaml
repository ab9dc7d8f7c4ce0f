# The methods of the arena and of `evornn compare`.
# A meaning completes the sentence "Use ..." or "... trained by ...".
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
esp: {label: ESP, meaning: enforced subpopulations, colour: "#d95f02"}
ridge: {label: Ridge, meaning: least squares with a ridge penalty, colour: "#08306b"}
cma_es: {label: CMA-ES, meaning: covariance matrix adaptation (CMA-ES), colour: "#6f4e7c"}
random_search: {label: Random search, meaning: "weights drawn at random, at the same budget", colour: "#8c8c8c"}
constant: {label: Constant, meaning: the mean of the series, colour: "#c2a878"}
persistence: {label: Persistence, meaning: the latest value (persistence), colour: "#000000"}
seasonal_persistence: {label: Seasonal persistence, meaning: the value of one season before, colour: "#555555"}
drift: {label: Drift, meaning: the latest value plus the mean change (drift), colour: "#7a5c3e"}
autoregression: {label: Autoregression, meaning: a linear autoregression, colour: "#7a5c3e"}
ets: {label: ETS, meaning: exponential smoothing (ETS), colour: "#7a5c3e"}
