# The tables, figures and texts of schmidhuber2005, and the runs that each reads. README.md explains the keys.

featured: [table1, generalisation]

subsets:
  language: {experiments: [language], protocols: [paper, fair]}
  sines: {experiments: [sines], protocols: [paper, fair]}
  mackey_glass: {experiments: [mackey_glass], protocols: [paper, fair]}
  triple_sine: {experiments: [sines], protocols: [fair], series: [triple_sine], methods: [evolino]}
  small_network: {experiments: [mackey_glass], protocols: [fair], methods: [evolino_small]}
  both_protocols: {protocols: [paper, fair]}
  evolino_readings: {experiments: [language, sines], protocols: [paper, alternatives, fair], methods: [evolino]}
  placebo: {protocols: [fair, twin]}

items:
  findings:
    like: findings
    tables: [table1, sines, mackey_glass, tuning]

  table1:
    kind: table
    in_paper: true
    title: "Table 1: generalisation on the language"
    caption: >-
      The range of n, such as 1..28, for which every string is predicted rightly. A run is solved if that range
      covers its training set. The gradient LSTM either stops once it has learnt its strings, or spends Evolino's
      larger budget. Evolino also runs on the 3,000 evaluations that we recall from the paper. The published values are means, from memory and unverified.
    make: tables.summary
    options: {metrics: [longest_n]}
    layout: generalisation
    subset: language
    reads: [runs]
  figure1:
    kind: figure
    in_paper: true
    title: "Figure 1: the Evolino network"
    caption: Evolution finds the recurrent weights. Least squares then finds the output weights.
  figure2:
    kind: figure
    in_paper: true
    title: "Figure 2: enforced subpopulations"
    caption: Each memory cell has a subpopulation of its own. A network takes one member of each, and they share its fitness.
  figure3:
    kind: figure
    in_paper: true
    title: "Figure 3: the memory cell"
    caption: >-
      Each box at the bottom is a weighted sum of the inputs and of all cells' last outputs. Unlike in the
      usual LSTM, the output gate acts before the tanh. The readout sees both the state and the output.
  figure4:
    kind: figure
    in_paper: true
    title: "Figure 4: Evolino on the triple sine"
    caption: >-
      The run with the median test error, under the fair protocol. Left of the dashed line it is given the right values; right of it,
      it runs on its own output. The lower panel magnifies the shaded stretch.
    subset: triple_sine
    reads: [runs, settings, predictions]
    series: [triple_sine]
  figure5:
    kind: figure
    in_paper: true
    title: "Figure 5: a small Evolino network on Mackey-Glass"
    caption: >-
      The median run under the fair protocol, on unseen data. It starts from rest, so its first steps wash out. Left of the dashed
      line it is given the right values; right of it, it runs on its own output. The lower panel magnifies the shaded stretch.
    subset: small_network
    reads: [runs, settings, predictions]
    series: [mackey_glass]

  generalisation:
    kind: figure
    title: How far each network counts
    caption: Under the fair protocol. Each dot is a run, and a bar marks the median. A run that gets no string right stands at 0.5.
    subset: language
    reads: [runs]
  results:
    kind: figure
    title: Every run on the three tasks
    caption: >-
      Each dot is a run, and a bar marks the median. Diamonds are the published means, quoted from memory and unverified. On the language, further
      right is better, and runs that accept nothing stand at 0.5; elsewhere, further left is better. A number at the right
      edge counts the runs beyond it. On Mackey-Glass, random LSTMs run under the fair protocol alone.
    subset: both_protocols
    reads: [runs]
  sines:
    kind: table
    title: The sines
    caption: >-
      The summed squared error in training, with the right values fed back, and over the 300 test steps, on the network's own output.
      The late span is the next 300. The published values are from memory, and unverified.
    make: tables.summary
    options: {metrics: [sse_train, sse_test], medians: [nrmse_test, nrmse_late]}
    subset: sines
    reads: [runs]
  mackey_glass:
    kind: table
    title: Mackey-Glass
    caption: >-
      The normalised root mean square error after 84 steps on the network's own output (NRMSE84), from many starts in unseen data, and the one-step training error. The published values are from memory, and unverified.
    make: tables.summary
    options: {metrics: [nrmse84], medians: [mse_train]}
    subset: mackey_glass
    reads: [runs]
  error_against_weights:
    kind: figure
    title: Error against the number of weights
    caption: On Mackey-Glass. Every weight that is not zero counts, trained or not. Dots are runs, and lines join the medians.
    subset: mackey_glass
    reads: [runs, settings]
  what_matters:
    kind: table
    title: What matters to Evolino
    caption: >-
      The median result of the paper protocol with one change at a time, and of the fair protocol, which combines most of them.
      At the scale full, each change keeps the settings that were tuned without it.
      On the language it is the longest n, and on the sines the normalised test error (NRMSE). All rows are on the same seeds.
    make: tables.what_matters
    subset: evolino_readings
    reads: [runs]
  placebo: {like: placebo}
