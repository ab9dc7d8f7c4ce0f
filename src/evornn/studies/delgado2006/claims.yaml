# The paper's claims, in our words, each with the rule that decides it. docs/verdicts.md explains the rules.
# Both experiments stand in for the paper's data, so a claim holds or fails only where it does on both.
# `pooled` takes each seed's geometric mean over the regions; `each` asks it of every region.

- id: evolution_beats_gradients
  statement: Every genetic algorithm beats both gradient methods, TBPTT and RTRL
  place: Section 5.3
  main: {train: All five fit better than gradient methods, test: All five forecast better than gradient methods}
  rule: beats
  methods: [gga, sga, mga, clearing, chc]
  rivals: [tbptt, rtrl]
  datasets: pooled
  metrics: &errors {train: mse_train, test: mse_test}
  experiments: &substitutes [gdp, debt]

- id: chc_best_everywhere
  statement: CHC is the best method in every region
  place: Section 5.3
  main: {train: The paper's favourite fits best in every region}
  best_of_all: true
  rule: beats
  methods: [chc]
  rivals: &all_but_chc [gga, sga, mga, clearing, tbptt, rtrl]
  datasets: each
  metrics: *errors
  experiments: *substitutes

- id: chc_best_by_rank
  statement: CHC has the best mean rank over the regions
  place: Sections 5.3 and 6
  main: {test: The favourite forecasts best on the whole}
  best_of_all: true
  rule: beats
  methods: [chc]
  rivals: *all_but_chc
  datasets: ranked
  metrics: *errors
  experiments: *substitutes

- id: mga_worst
  statement: MGA is the worst of the genetic algorithms
  place: Section 5.3
  rule: beats
  methods: [gga, sga, clearing, chc]
  rivals: [mga]
  datasets: pooled
  metrics: *errors
  experiments: *substitutes

- id: sga_beats_mga_everywhere
  statement: SGA beats MGA in every region
  place: Section 5.3
  main: {train: The paper's order of the two weakest is right}
  rule: beats
  methods: [sga]
  rivals: [mga]
  datasets: each
  metrics: *errors
  experiments: *substitutes

- id: generations_beat_sga
  statement: GGA and clearing beat SGA
  place: Section 5.3
  rule: beats
  methods: [gga, clearing]
  rivals: [sga]
  datasets: pooled
  metrics: *errors
  experiments: *substitutes

- id: gga_matches_clearing
  statement: GGA beats or ties clearing
  place: Section 5.3
  rule: no_worse
  methods: [gga]
  rivals: [clearing]
  datasets: pooled
  metrics: *errors
  experiments: *substitutes

- id: not_normal
  statement: Most results are not normally distributed
  place: Section 5.3
  rule: mostly_not_normal
  note: We use Lilliefors's test, which rejects normality more readily than the paper's Kolmogorov-Smirnov test.
  methods: [gga, sga, mga, clearing, chc, tbptt, rtrl]
  metrics: {test: mse_test}
  experiments: *substitutes

- id: suitable_forecasts
  statement: "The evolved networks forecast suitably: they beat repeating the last value (persistence) and a straight line (drift)"
  place: Section 6 and Figure 6
  main: {test: All five beat forecasts that use no network}
  rule: beats
  methods: [gga, sga, mga, clearing, chc]
  rivals: [persistence, drift]
  note: The criterion is ours; the paper compares with no such forecast.
  datasets: pooled
  metrics: {test: mse_test}
  experiments: *substitutes

- id: table4_sizes
  statement: The errors are as small as Table 4 says
  place: Table 4
  rule: not_testable
  protocols: [paper]
  reason: The paper prints no data and its series could not be found. Substitute data can test which method wins, but not the size of its error.
