# What the paper leaves open, how we read it, and the alternatives. Each with `set` is run alone.
# Those that the text allows are plain, and are also run in combinations.
# At `full` an alternative keeps the settings that the paper protocol chose; at `wide` it has its own search.

- id: data
  question: Which series?
  paper: Half-hourly realised variance of the FTSE 100, 2000 to 2018, from licensed minute prices.
  reading: A main series, which is described with this paper's evidence, and the S&P 500's daily variance, estimated from each day's high and low.
  why: The paper's prices are licensed. Your own minute prices or realised variances can be the main series.

- id: split
  question: How is the series split, and what does a network see?
  paper: It does not say.
  reading: 60% to train, 20% to validate and 20% to test, in time order. The only input is the latest variance.
  why: The split is that of its authors' public code. A network must then find the time of day for itself.

- id: target
  question: What is the target?
  paper: Realised variance.
  reading: The variance, standardised on the training span.
  why: It names no transformation.
  fair: Its log, since a few spikes otherwise decide the loss. Forecasts are turned back and scored on both scales.

- id: ranges
  question: Over which ranges are the settings tuned?
  paper: It gives the number of random trials, and no ranges.
  reading: The ranges of its authors' public code, with 5, 10 or 20 hidden units. Each method is tuned once for all seeds, as in the paper, so the intervals leave out the luck of tuning.
  why: That code may not be the version behind the table, but it is the nearest source. Its sizes up to 160, and separate tuning for each seed, run at the scale wide.
  fair: Each seed is tuned separately, with 5 or 10 hidden units. Every method gets the same random trials and 1,500 passes, a gradient pass counting as three. SGD gets small batches, no dropout and a falling learning rate, and may stop early.

- id: checkpoints
  question: Which weights does a run return?
  paper: For SGD, those at convergence; for ES, the last mean; for NPSO, the best position.
  reading: >-
    For all three, the checkpoint with the least validation error. SGD has one for each epoch, and ES its mean after each
    generation. NPSO has its best position so far, at 30 points spaced on a log scale. With minibatches, ES has as many checkpoints as without.
  why: The authors' code keeps the best checkpoint, and all methods should have that advantage.
  alternatives:
    best_candidate:
      kind: departure
      text: For ES, the best candidate so far in place of its mean.
      set: {methods: {es: {optimiser: {answer: best_candidate}}}}

- id: es_rewards
  question: How does ES weigh its candidates?
  paper: By their raw rewards, in Algorithm 1.
  reading: As printed. A candidate that overflows counts as the worst of its generation.
  why: The paper states it. With no baseline subtracted from the rewards, most of each step is noise. So ES has positive controls with the paper's population and budget, from either start, and one with far more of both.
  fair: By their ranks, with mirrored noise, as Salimans et al. do. Tuning chooses between plain descent and Adam. ES scores each generation on a random stretch of the training span, at the same number of passes.

- id: es_start
  question: Where does ES start?
  paper: It allows random weights or zero, and does not say which it used.
  reading: From the same random weights as SGD.
  why: It compares like with like.
  alternatives:
    zero: {kind: plain, text: "From zero, as in the authors' code.", set: {methods: {es: {start: zero}}}}

- id: npso_factors
  question: How many random factors does NPSO draw?
  paper: Equation 2 has two for each particle.
  reading: As printed.
  why: The paper states it, though it confines the swarm to the space that its first positions span.
  fair: Two for each weight, with a tuned limit on the velocity. The attractions c1 and c2 are tuned too, and the first move toward zero is dropped.
  alternatives:
    weight: {kind: departure, text: Two for each weight., set: {methods: {npso: {optimiser: {random_factors: gene}}}}}

- id: sgd_state
  question: Does SGD carry the state from one window to the next?
  paper: It does not say.
  reading: It carries the state.
  why: The test runs over the whole series, so training should too.
  alternatives:
    reset: {kind: plain, text: "The state is reset in training but not in the test, as in the authors' code.", set: {methods: {sgd: {state: reset}}}}

- id: sgd_batches
  question: Which windows does SGD see?
  paper: It does not say.
  reading: The whole training span, once in each epoch.
  why: >-
    It is what an epoch means. Our windows do not overlap, so the authors' batch sizes give few updates in an epoch,
    and on the S&P 500 only one. That weakens SGD under the paper protocol.
  alternatives:
    first_windows:
      kind: plain
      text: >-
        Only the first ones. In the authors' code, batch i starts at window i. We cut the training span to the
        part that this reaches, which also means fewer updates than there.
      set: {methods: {sgd: {seen: first_windows}}}

- id: phased_lstm
  question: How is the Phased LSTM set up?
  paper: It cites Neil et al. (2016).
  reading: Their time gate, which is open for 0.05 of each period, and their leak of 0.001 in training and none after it. Time counts steps from the start of the series.
  why: These are their defaults. Each trainer moves the periods and shifts from the same drawn values.
  fair: The leak stays after training, since a network that runs for thousands of steps comes to rely on it.

- id: fru
  question: How is the FRU set up?
  paper: It cites Zhang et al. (2018).
  reading: A span of 20, and four frequencies, evenly spaced as in the authors' code. All its layers have the hidden size.
  why: That code has 60 frequencies, at some 29 times an LSTM's arithmetic. Using four departs from it. All 60 run at the scale wide.
  fair: The frequencies are those of the data, by default zero, the day, the half day and the week. The Fourier sums then decay over the length of the span, since they would otherwise grow without limit.
  experiments: [intraday]
  alternatives:
    rhythms:
      kind: plain
      text: The frequencies of the day, the half day and the week, and zero. The sums do not decay.
      set: {networks: {fru: {frequencies: [0, 1.17647058824, 2.35294117647, 0.235294117647]}}}
