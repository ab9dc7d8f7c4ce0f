short: Lim 2019
title: Evolution strategies and swarms on LSTMs
citation: >-
  B. Lim, S. Zohren and S. Roberts (2019). Population-based Global Optimisation Methods for Learning
  Long-term Dependencies with RNNs.
about: >-
  The paper forecasts half-hourly realised variance one step ahead with an LSTM, a Phased LSTM (plstm) and a
  Fourier recurrent unit (fru), and reports that population methods beat gradient descent, an evolution
  strategy by over 80%. Its table gives one figure a cell, with no spread and no naive forecast, and its prices are
  licensed. We use two substitutes, so we test directions and not sizes: a half-hourly series (intraday), which is
  simulated at the paper's length unless the config names a file of minute prices, and the S&P 500's daily variance (sp500).

methods:
  sgd: {label: SGD, meaning: "stochastic gradient descent with Adam, unrolled 20 steps", colour: "#cc3311"}
  es: {label: ES, meaning: evolution strategy, colour: "#0077bb"}
  npso: {label: NPSO, meaning: neuroparticle swarm optimisation, colour: "#ee3377"}
  sgd_unrolled: {label: Long SGD, meaning: "SGD unrolled 200 steps, beyond the probe's longest lag", colour: "#ee9944"}
  constant: {label: Constant, meaning: the mean of the training span, colour: "#c2a878"}
  har: {label: HAR, meaning: "heterogeneous autoregression, on recent means and the time of day", colour: "#7a5c3e"}
  oracle: {label: Oracle, meaning: "the expected variance, given the simulator's hidden state", colour: "#009988"}

items:
  findings:
    kind: text
    make: findings.findings
    section: lead
    needs: {tables: [table1, table1_fair, table1_sp500, suspicions, probe_errors]}

  table1:
    kind: table
    in_paper: true
    title: "Table 1: test error over that of the SGD-trained LSTM"
    caption: >-
      Under the paper protocol, on the half-hourly series. Each ratio is paired by seed, with its 95% interval.
      QLIKE and the error of the log are on the same scale. The published values are on other data.
    make: tables.normalised
    needs: {runs: {experiments: [intraday], protocols: [paper]}}

  test_errors:
    kind: figure
    title: Test error against the controls
    caption: >-
      Each dot is a seed, and a bar marks the median. Errors are over that of the constant, so a method
      at 1 has learnt nothing. A number at the right edge counts the runs beyond it. Only the simulated
      series has an oracle.
    make: figures.errors
    needs: {runs: {experiments: [intraday, sp500], protocols: [paper, fair]}}
  table1_fair:
    kind: table
    title: Table 1 under fair
    caption: As Table 1, with the log as the target, equal budgets, and each method repaired.
    make: tables.normalised
    needs: {runs: {experiments: [intraday], protocols: [fair]}}
  table1_sp500:
    kind: table
    title: Table 1 on the S&P 500
    caption: As Table 1, on real daily data, under both protocols.
    make: tables.normalised
    needs: {runs: {experiments: [sp500], protocols: [paper, fair]}}
  suspicions:
    kind: table
    title: Two suspicions
    caption: >-
      The published ES errors are alike on three different networks, as a constant forecast's would be. If they were a constant's, the
      SGD errors would be five or more times a constant's. This table gives, for each reading, the median test error over the
      constant's, and the forecasts' variance over the series' own, which is zero for a constant.
    make: tables.suspicions
    needs: {runs: {experiments: [intraday], protocols: [paper, alternatives]}}
  probe:
    kind: figure
    title: The long-memory probe
    caption: >-
      A small LSTM must recall a cue that came a set number of steps before. An error of 1 is that of remembering nothing.
      Lines join the medians, and bands hold the middle half of the seeds. Beyond the dashed line, SGD's gradient cannot reach the cue.
    make: figures.probe
    needs: &probe {runs: {experiments: [probe]}}
  probe_errors:
    kind: table
    title: The probe's errors
    caption: The median test error at each lag.
    make: tables.probe
    needs: *probe
  forecasts:
    kind: figure
    title: Forecasts at the start of the test span
    caption: The LSTM of the first seed under each trainer, against the realised variance.
    make: figures.forecasts
    needs: {runs: {experiments: [intraday], protocols: [paper, fair], methods: [sgd, es, npso]}, series: true}
  convergence:
    kind: figure
    title: Convergence
    caption: >-
      The training loss of the best weights so far: the median and the middle half of the seeds. An epoch of SGD
      counts as three passes. The loss is of the standardised variance under paper, and of its log under fair.
      The axis leaves out the largest losses. SGD's line ends where its runs stop early.
    make: figures.convergence
    needs: {runs: {experiments: [intraday], protocols: [paper, fair]}}
  data:
    kind: figure
    section: checks
    title: The half-hourly series beside real markets
    caption: >-
      The simulated half-hourly series against real markets. Diamonds are measured on the FTSE 100 by day (Oxford-Man realized library; Heber et al. 2009) and on the DAX by
      half-hour (HistData).
    make: calibration.figure
    needs: {series: true}
  calibration:
    kind: table
    section: checks
    title: Its statistics beside those of real markets
    caption: All are of log realised variance. One series must serve for two markets, which differ; the tolerances allow for that.
    make: calibration.table
    needs: {series: true}
