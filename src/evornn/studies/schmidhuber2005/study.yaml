short: Schmidhuber 2005
title: Evolino
citation: >-
  J. Schmidhuber, D. Wierstra and F. Gomez (2005). Evolino: Hybrid Neuroevolution / Optimal Linear Search
  for Sequence Learning.
about: >-
  Evolino evolves the cells of an LSTM and solves its readout by least squares. The paper reports that it beats a
  gradient-trained LSTM on the language aⁿbⁿcⁿ, generates sums of sines where echo state networks fail, and comes
  second to them on Mackey-Glass. It quotes both rivals; we run them. Every digit in our copy of the paper is lost,
  so the published values here are recalled and unverified. NRMSE is the root mean squared error over the signal's SD,
  running free; NRMSE84 takes it at the 84th free step.

methods:
  evolino: {label: Evolino, meaning: "an LSTM evolved by enforced subpopulations (ESP), with a least-squares readout", colour: "#d95f02"}
  evolino_linear: {label: "Evolino, linear input", meaning: "with no tanh on the cell's input, as the paper's text suggests", colour: "#8c510a"}
  evolino_3000: {label: "Evolino, 3,000 evaluations", meaning: "on the language, with the budget of the sines", colour: "#e6ab02"}
  evolino_small: {label: "Evolino, small", meaning: "a third of the cells, and a quarter of the generations", colour: "#f0a35e"}
  random_lstm: {label: Random LSTMs, meaning: "the best of as many unevolved networks, with the same readout", colour: "#8c8c8c"}
  gradient_lstm: {label: Gradient LSTM, meaning: "an LSTM with peepholes, trained by gradient descent", colour: "#a50f15"}
  gradient_lstm_stopping: {label: "Gradient LSTM, stopping", meaning: "it stops once it has learnt the training strings, as published", colour: "#e7298a"}
  esn: {label: ESN, meaning: echo state network, colour: "#08519c"}
  esn_30: {label: "ESN, 30 units", meaning: as many units as Evolino has cells, colour: "#9ecae1"}
  esn_100: {label: "ESN, 100 units", meaning: a size between, colour: "#6baed6"}
  esn_300: {label: "ESN, 300 units", meaning: about as many weights as Evolino, colour: "#3182bd"}
  autoregression: {label: Autoregression, meaning: "linear, on two past values for each sine", colour: "#7a5c3e"}

items:
  findings:
    kind: text
    make: findings.findings
    section: lead
    needs:
      tables: [table1, sines, mackey_glass, tuning]
      runs: {experiments: [language], protocols: [fair]}

  table1:
    kind: table
    in_paper: true
    title: "Table 1: generalisation on the language"
    caption: >-
      The longest n up to which every string is predicted rightly, for each training set. A run is solved if that
      covers the training set. Evolino's cell input is linear under paper and a tanh under fair, where evolino_linear
      differs by that alone. The gradient LSTM stops once it has learnt its strings under paper, and spends Evolino's
      whole budget under fair, where gradient_lstm_stopping stops. The published values are recalled, and unverified.
    make: tables.summary
    options: {metrics: [longest_n]}
    needs: {runs: {experiments: [language], protocols: &both [paper, fair]}}
  figure1:
    kind: figure
    in_paper: true
    title: "Figure 1: the Evolino network"
    caption: Evolution finds a recurrent network whose activity is a good basis. Least squares then weighs that basis.
    make: schematics.network
  figure2:
    kind: figure
    in_paper: true
    title: "Figure 2: enforced subpopulations"
    caption: Each memory cell has a subpopulation of its own. A network takes one member of each, and they share its fitness.
    make: schematics.subpopulations
  figure3:
    kind: figure
    in_paper: true
    title: "Figure 3: the memory cell"
    caption: >-
      Each box at the bottom is a weighted sum of the inputs and of all cells' last outputs. Unlike in the
      usual LSTM, the output gate acts before the tanh. The readout sees both the state and the output.
    make: schematics.memory_cell
  figure4:
    kind: figure
    in_paper: true
    title: "Figure 4: Evolino on the triple sine"
    caption: >-
      The run with the median test error, under fair. Left of the dashed line it is given the right values; right of it,
      it runs on its own output. The lower panel magnifies the shaded stretch.
    make: figures.triple_sine
    needs: {runs: {experiments: [sines], protocols: [fair], series: [triple_sine], methods: [evolino]}, series: true}
  figure5:
    kind: figure
    in_paper: true
    title: "Figure 5: a small Evolino network on Mackey-Glass"
    caption: >-
      The median run under fair, on unseen data. It starts from rest, so its first steps wash out. Left of the dashed
      line it is given the right values; right of it, it runs on its own output. The lower panel magnifies the shaded stretch.
    make: figures.mackey_glass
    needs: {runs: {experiments: [mackey_glass], protocols: [fair], methods: [evolino_small]}, series: true}

  results:
    kind: figure
    title: Every run on the three tasks
    caption: >-
      Each dot is a run, and a bar marks the median. Diamonds are recalled, unverified means. On the language, further
      right is better, and runs that accept nothing stand at 0.5; elsewhere, further left is better. A number at the right
      edge counts the runs beyond it. On Mackey-Glass, random LSTMs run under fair alone.
    make: figures.results
    needs: {runs: {protocols: *both}}
  sines:
    kind: table
    title: The sines
    caption: >-
      The summed squared error in training, with the right values fed back, and over the 300 free steps of the test.
      The late span is the next 300. The published values are recalled, and unverified.
    make: tables.summary
    options: {metrics: [sse_train, sse_test], medians: [nrmse_test, nrmse_late]}
    needs: {runs: {experiments: [sines], protocols: *both}}
  mackey_glass:
    kind: table
    title: Mackey-Glass
    caption: >-
      NRMSE84, over free runs from many starts in unseen data, and the one-step training error. The
      published values are recalled, and unverified.
    make: tables.summary
    options: {metrics: [nrmse84], medians: [mse_train]}
    needs: {runs: {experiments: [mackey_glass], protocols: *both}}
  error_against_weights:
    kind: figure
    title: Error against the number of weights
    caption: On Mackey-Glass. Every weight that is not zero counts, trained or not. Dots are runs, and lines join the medians.
    make: figures.error_against_weights
    needs: {runs: {experiments: [mackey_glass], protocols: *both}}
  what_matters:
    kind: table
    title: What matters to Evolino
    caption: >-
      The median result of the paper protocol with one change at a time, and of fair, which combines most of them.
      At full, each change keeps the settings that were tuned without it.
      On the language it is the longest n, and on the sines the test NRMSE. All rows are on the same seeds.
    make: tables.what_matters
    needs: {runs: {experiments: [language, sines], methods: [evolino]}}
