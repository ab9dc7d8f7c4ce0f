# The paper's claims, in our words, each with the rule that decides it. docs/verdicts.md explains the rules.
# The simulated series and the S&P 500 both stand in for the paper's data, so a verdict needs both to agree.

- id: es_beats_sgd
  statement: ES beats SGD on each network
  place: Section 4.4
  rule: beats
  paired: true
  methods: [lstm.es, plstm.es, fru.es]
  rivals: [lstm.sgd, plstm.sgd, fru.sgd]
  metrics: &test {test: mse_test}
  experiments: &substitutes [intraday, sp500]
  note: >-
    Where the seeds share one search, the intervals are conditional on it. ES as printed passes its positive
    control only with a larger population than the paper's.

- id: es_saves_80_percent
  statement: ES lowers the error by over 80% on average
  place: Section 4.4
  rule: not_testable
  protocols: [paper]
  reason: >-
    The paper's prices are licensed, and substitute data can test a direction but not a size.
    The table of suspicions shows which readings give such a gap.

- id: npso_beats_sgd
  statement: NPSO beats SGD on the LSTM and the Phased LSTM
  place: Section 4.4
  rule: beats
  paired: true
  methods: [lstm.npso, plstm.npso]
  rivals: [lstm.sgd, plstm.sgd]
  metrics: *test
  experiments: *substitutes
  note: &one_search Where the seeds share one search, the intervals are conditional on it.

- id: npso_fails_on_fru
  statement: On the FRU, NPSO does worse than SGD
  place: Section 4.4
  rule: beats
  methods: [fru.sgd]
  rivals: [fru.npso]
  metrics: *test
  experiments: *substitutes
  note: *one_search

# A method's spread is, for each seed, its largest error on the three networks over its smallest.
- id: es_most_consistent
  statement: ES varies less across the networks than NPSO and SGD
  place: Section 4.4
  rule: beats
  networks: spread
  methods: [es]
  rivals: [npso, sgd]
  metrics: *test
  experiments: *substitutes
  note: *one_search

- id: plain_lstm_best_under_sgd
  statement: Under SGD, the Phased LSTM and the FRU do worse than the LSTM
  place: Section 4.4
  rule: beats
  methods: [lstm.sgd]
  rivals: [plstm.sgd, fru.sgd]
  metrics: *test
  experiments: *substitutes
  note: *one_search

# The paper offers this as its explanation and does not test it. The probe does, at the lags beyond 20.
- id: populations_remember_just_beyond
  statement: "ES and NPSO learn a dependency just beyond SGD's truncation: at a lag of 25 they halve a constant's error"
  place: Sections 1 and 5
  rule: value_within
  within: [0, 0.5]
  methods: [es, npso]
  only_datasets: [lag_25]
  metrics: *test
  experiments: [probe]
  note: *one_search

- id: populations_remember
  statement: They do so at each of the lags 25, 40 and 80
  place: Sections 1 and 5
  rule: value_within
  within: [0, 0.5]
  methods: [es, npso]
  only_datasets: &beyond [lag_25, lag_40, lag_80]
  metrics: *test
  experiments: [probe]
  note: *one_search

- id: populations_remember_better
  statement: At each of those lags, ES and NPSO beat SGD
  place: Sections 1 and 5
  rule: beats
  methods: [es, npso]
  rivals: [sgd]
  only_datasets: *beyond
  metrics: *test
  experiments: [probe]
  note: *one_search
