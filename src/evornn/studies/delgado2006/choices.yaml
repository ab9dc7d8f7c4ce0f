# What the paper leaves open, how we read it, and the alternatives. Each with `set` is run alone.
# Those that the text allows are plain, and are also run in combinations.

- id: data
  question: Which series?
  paper: It prints none, and calls its series both GDP and gross indebtedness.
  reading: GDP per head for the paper's years, and regional debt as a share of GDP for the first 15 years that exist.
  why: The first fits its years and its word, the second the size of its errors. Neither original could be found.

- id: scaling
  question: How is the series scaled?
  paper: Nothing, though the weights lie within ±5.
  reading: GDP in thousands of euros; debt as it is.
  why: These are the plainest units that such weights can reach.
  fair: Yearly log growth, standardised on the training years, since GDP trends upward. We chose it knowing the test years; debt gets the same.
  alternatives:
    standardised: {kind: plain, text: Standardise on the training years., set: {task: {scaling: standardised}}}
    log_growth: {kind: departure, text: Use standardised log growth., set: {task: {scaling: log_growth}}}

- id: readout
  question: Which hidden state does the output read?
  paper: Equation 3 has H(t-1); the text has H(t).
  reading: H(t).
  why: With H(t-1) the output could not depend on the latest value, against equation 8.
  alternatives:
    previous: {kind: plain, text: "H(t-1), as printed.", set: {networks: {elman: {readout: previous}}}}

- id: mutation
  question: What is displacement mutation?
  paper: It names the operator without defining it.
  reading: Add a uniform step of up to 10% of the gene's range.
  why: It is the plainest displacement of a real gene.
  fair: The largest step is tuned.
  alternatives:
    redraw:
      kind: plain
      text: Draw the gene afresh.
      set:
        methods: {gga: &redraw {optimiser: {mutation: redraw}}, sga: *redraw, mga: *redraw, clearing: *redraw}
    move_segment:
      kind: plain
      text: Move a stretch of the vector, as the name means for permutations. The probability is then per individual.
      set:
        methods: {gga: &move {optimiser: {mutation: move_segment}}, sga: *move, mga: *move, clearing: *move}

- id: mutation_rate
  question: Is the mutation probability per gene or per individual?
  paper: Table 2 gives 0.08.
  reading: Per gene.
  why: That is the custom in real-coded GAs.
  fair: The probability is tuned.
  alternatives:
    individual:
      kind: plain
      text: Per individual, changing one gene.
      set:
        methods: {gga: &once {optimiser: {mutation_per: individual}}, sga: *once, mga: *once, clearing: *once}

- id: mixed_mutation
  question: Whom does the mixed GA mutate, beside the offspring?
  paper: Algorithm 3 says the parents; section 5.3 says the whole population.
  reading: The parents.
  why: The algorithm is the more exact statement.
  alternatives:
    population: {kind: plain, text: The whole population., set: {methods: {mga: {optimiser: {also_mutate: population}}}}}

- id: mixed_survivors
  question: Which of the mixed GA's four new solutions enter the population?
  paper: Algorithm 3 draws on the four and on the parents; Table 2 says that offspring replace parents.
  reading: The offspring. The mutated parents are scored and then lost, since line 16 returns the best of the population.
  why: Table 2 describes the experiments, and names the mixed GA.
  fair: The best two, since half the evaluations are otherwise lost.
  alternatives:
    best:
      kind: plain
      text: The best two of the four, which section 3.1 names as one common scheme.
      set: {methods: {mga: {optimiser: {survivors: best}}}}

- id: replacement
  question: Whom do the steady-state and the mixed GA replace?
  paper: Table 2 says the parents, and that the two best remain.
  reading: >-
    The two parents, who are different members. Where that would lose one of the two best, a worse child
    is dropped and a better one replaces the worst member.
  why: It keeps both statements.
  alternatives:
    worst:
      kind: departure
      text: The worst members.
      set:
        methods: {sga: &worst {optimiser: {replace: worst}}, mga: *worst}

- id: niche_capacity
  question: How many members of a niche may breed?
  paper: Algorithm 4 calls it k and gives no value.
  reading: One.
  why: It is the basic form of clearing.
  alternatives:
    two: {kind: plain, text: Two., set: {methods: {clearing: {optimiser: {niche_capacity: 2}}}}}

- id: chc_survivors
  question: How many members survive a restart of CHC?
  paper: Algorithm 5 calls it L and gives no value.
  reading: Two.
  why: It is the elite of the other methods.
  alternatives:
    one: {kind: plain, text: One., set: {methods: {chc: {optimiser: {elite: 1}}}}}

- id: restarts
  question: How long do the gradient methods run?
  paper: Restarts of 500 iterations for 5 seconds, on its own machine.
  reading: As many restarts as the GAs' budget pays for, an epoch costing three passes. The best by training error is kept.
  why: A count gives the same result on every machine; seconds do not.
  fair: The same, with Adam and a tuned rate.
  alternatives:
    one:
      kind: departure
      text: A single start.
      set:
        methods: {tbptt: &single {restarts: 1}, rtrl: *single}

- id: updates
  question: When do the gradient methods update?
  paper: Nothing.
  reading: After each year, down the gradient of half the squared error.
  why: Both are online methods.
  alternatives:
    epoch:
      kind: plain
      text: Once an epoch, by the summed gradient.
      set:
        methods: {tbptt: &batch {update_after: epoch}, rtrl: *batch}

- id: initial_weights
  question: Where do the gradient methods start?
  paper: Nothing.
  reading: Uniformly within ±0.5.
  why: Small weights keep the sigmoids out of saturation.
  fair: The range is tuned, as is the GAs' bound.
  alternatives:
    wide:
      kind: plain
      text: Within ±5, as the GAs.
      set:
        methods: {tbptt: &wide {initial_range: 5}, rtrl: *wide}

- id: table4_statistic
  question: What does Table 4 report?
  paper: Both the average error and the error of the best.
  reading: The mean over runs of each run's best network.
  why: It makes both phrases true.
  alternatives:
    best_run: {kind: plain, text: The run with the lowest training error. Our Table 4 shows it too.}

- id: table5_error
  question: Which error does Table 5 rank by?
  paper: Nothing.
  reading: The test error.
  why: The forecasts are the paper's aim. Its order agrees about as well with either column of Table 4.
  alternatives:
    training: {kind: plain, text: The training error. Each claim about order is judged on both.}

- id: tuning
  question: How are settings chosen?
  paper: It gives them without saying how.
  reading: As printed.
  why: They are legible.
  fair: >-
    Many searches for each method and table of data, which the seeds take in turn. Each draws a third of the regions, and
    picks by the mean log error when their last two training years are forecast. For a claim about training error, it picks by that.
