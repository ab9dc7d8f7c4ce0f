# The tables, figures and texts of arena, and the runs that each reads. README.md explains the keys.

featured: [margins]

subsets:
  main: {experiments: [main], protocols: [fair]}
  budgets: {experiments: [low_budget, main, high_budget, top_budget], protocols: [fair]}
  sizes: {experiments: [few_weights, main, many_weights], protocols: [fair]}
  one_step: {experiments: [main, low_budget, high_budget, top_budget, few_weights, many_weights], protocols: [fair]}
  contests: {experiments: [forecasting, memory, free_running, no_gradient, evolino_memory, evolino, control], protocols: [fair]}
  on_examples: {experiments: [forecasting, memory, free_running, no_gradient, evolino_memory, evolino], protocols: [fair]}
  with_reservoir: {experiments: [forecasting, free_running, no_gradient, evolino, reservoir], protocols: [fair]}
  control: {experiments: [control, white_box], protocols: [fair]}
  control_checks: {experiments: [control_checks]}
  control_placebo: {experiments: [control], protocols: [fair, twin]}
  damping: {experiments: [damping]}
  placebo: {experiments: [main], protocols: [fair, twin]}

items:
  findings:
    like: findings
    reads: [runs]
    tables: [duels, contests, reservoirs, crossings, errors_by_budget, control_steps, beside_gomez, white_box, positive_controls]
  kinds_of_problem:
    kind: figure
    title: Who wins each kind of problem
    caption: >-
      Each dot is one of our tasks, on which the best search meets the best gradient method, with equal budgets and tuning.
      The cost is the test error or, in control, the simulator steps to solve the task. A win must survive a correction for the number of tasks.
    tables: [contests]
  margins:
    kind: figure
    title: Who wins each task
    caption: >-
      On each task, the best search is set against the best gradient method, at the largest budget. Left of 1, the search is better.
      A line is the 95% interval of the ratio. A win must also survive Holm's correction across all the tasks.
    tables: [contests]
  answers:
    kind: table
    title: One answer for each task
    caption: >-
      The budget is in passes over the training data or, in control, in simulator steps. The ratio is the search's test error over the
      gradient method's or, in control, its steps to solve the task, with the 95% interval. The outcome is corrected for the number of tasks.
    make: answers.answers
    tables: [contests]
  contests:
    kind: table
    title: The contests in full
    caption: >-
      A cost is the median test error over the baseline's, and at least 0.01, but in forecasting. In control it is the median steps, where a run that fails
      counts as its budget. The detectable ratio is the one that these seeds would find four times in five, given their spread.
      The ratio if charged counts PPO's trials without noise, which are otherwise free.
    make: answers.contests
    subset: contests
    reads: [runs, settings, chosen]
    only_with: control
  budget_curves:
    kind: figure
    title: Test error against budget, task by task
    caption: >-
      Each run is scored as it goes, and is not tuned again for each budget. Lines join the medians. Except in forecasting, an error counts
      as at least 0.01. The two methods that validation picked are bold, and their bands hold the middle half of the seeds.
    tables: [errors_by_budget, contests]
  crossings:
    kind: table
    title: Where the curves cross
    caption: >-
      For the two picked methods, by their median test errors: which is first and last ahead by over 5%, and the passes at which the lead last changes.
      The last columns give the first scored budget at which each median is at 0.01 of the baseline's error.
    make: budgets.crossings
    subset: on_examples
    reads: [runs, settings]
    only_with: control
  errors_by_budget:
    kind: table
    title: The curves in numbers
    caption: The test error over the baseline's, at each budget in passes.
    make: budgets.curves
    subset: on_examples
    reads: [runs, settings]
    only_with: control
  reservoirs:
    kind: table
    title: With neither a search nor a gradient
    caption: >-
      An echo state network of 100 units, whose readout is solved in one pass. Its cost is as in the contests, and is divided by
      that of the picked search and of the gradient method. The 95% intervals are not corrected for the number of tasks.
    make: answers.reservoirs
    subset: with_reservoir
    reads: [runs, settings]
    only_with: reservoir
  steps_to_solve:
    kind: figure
    title: Learning from reward
    caption: >-
      The share of runs that have solved each task, against the simulator steps that they have spent. The dashed method
      needs the simulator's derivatives, and takes no part in the answers.
    subset: control
    reads: [runs]
  control_steps:
    kind: table
    title: Learning from reward, in numbers
    caption: A run that fails counts as its whole budget.
    make: control.steps
    subset: control
    reads: [runs]
  white_box:
    kind: table
    title: With the simulator's derivatives
    caption: >-
      The median steps of the picked search, and of backpropagation through the simulator, where a step is charged three times.
      The ratio is the search's over the gradient's, with its 95% interval.
    make: control.white_box
    subset: control
    reads: [runs]
    tables: [contests]
    only_with: white_box
  beside_gomez:
    kind: table
    section: checks
    title: Two poles with the damping fitness
    caption: >-
      Mean evaluations until a network balances for 100,000 steps, and for 1,000 steps from 200 of 625 other starts.
      The published means are those of Gomez et al. (2008) as others quote them; we have not seen that paper.
    make: control.beside_gomez
    subset: damping
    reads: [runs]
  positive_controls:
    kind: table
    section: checks
    title: Positive controls
    caption: Easy tasks with a reward. A method passes if it solves at least four runs in five.
    make: control.positive_controls
    subset: control_checks
    reads: [runs]
  control_placebo:
    like: placebo
    title: The placebo on the tasks with a reward
    caption: >-
      One search is tuned and run a second time, independently. The true ratio of the two counts of steps is 1,
      so about one 95% interval in twenty should miss it.
    subset: control_placebo
    options: {metric: steps}
  duels:
    kind: table
    title: One step ahead, searches against gradients and solvers
    caption: >-
      For each experiment and network, the search with the least training error is compared with the gradient method or solver with the least. A ratio is the search's error
      divided by that rival's, with its 95% interval over the series; below 1, the search is better. The intervals are not corrected
      for multiple comparisons. The training errors say little of how well a method optimises, since settings are tuned for forecasting,
      and the best of many searches is picked by those errors. Where no gradient method or
      solver suits the network, the rival is random search. Two columns give the geometric mean of the test ratio over the generated
      series alone, and over the real ones.
    make: tables.duels
    subset: one_step
    reads: [runs]
  error_against_budget:
    kind: figure
    title: Error against budget
    caption: >-
      The LSTM, tuned afresh at each budget. Errors are divided by the autoregression's, and each seed gives their
      geometric mean over the series. Lines join the medians, and bands hold the middle half of the seeds.
    subset: budgets
    reads: [runs, settings]
  learning_curves:
    kind: figure
    title: Training error against budget
    caption: >-
      The least training loss so far, on each network. A line is the geometric mean, over the series, of the median over the seeds.
      Gradient methods are dashed.
    subset: main
    reads: [curves]
  targets:
    kind: figure
    title: Targets reached against budget
    caption: >-
      The share of targets that each search has reached, over all networks, series and seeds. The 21 targets are training
      losses from 1, about that of a constant forecast, down to 0.0001. Noise puts the lower ones out of reach on most series.
    subset: main
    reads: [curves]
  error_against_weights:
    kind: figure
    title: Error against the number of weights
    caption: >-
      LSTMs of three sizes at one budget. Errors are divided by the autoregression's, and each seed gives their
      geometric mean over the series. Lines join the medians, and bands hold the middle half of the seeds.
    subset: sizes
    reads: [runs, settings]
  search_ranks:
    kind: figure
    title: The searches' mean ranks
    caption: >-
      On each series, the searches are placed by their mean rank over the networks; 1 is best. A bar joins those whose
      mean places do not differ significantly, by Nemenyi's test at 5%.
    subset: main
    reads: [runs]
  ranking:
    kind: table
    title: The ranking of the searches
    caption: >-
      The searches' mean ranks over the series, by training and by test error; 1 is best. The last column is the geometric mean of the
      test error over all networks and series.
    make: tables.ranking
    subset: main
    reads: [runs]
  network_ranks:
    kind: figure
    title: Every trainer and baseline, network by network
    caption: >-
      Mean ranks by test error over the series; 1 is best. A bar joins those that do not differ significantly, by Nemenyi's
      test at 5%.
    subset: main
    reads: [runs]
  error_map:
    kind: figure
    title: Which method wins where
    caption: The median test error of each trainer on each series. Blue is better than the autoregression, and red worse.
    subset: main
    reads: [runs]
  networks:
    kind: table
    title: Every trainer in numbers
    caption: Ranks are within a network. Errors are geometric means over the series, and seconds are the mean of one run.
    make: tables.by_network
    subset: main
    reads: [runs]
  errors:
    kind: table
    title: The test errors
    caption: The median over the seeds, in each series' own units. For gdp and sp500 they are of the log.
    make: tables.errors
    subset: main
    reads: [runs]
  tuning:
    kind: table
    section: checks
    title: Tuned settings
    caption: >-
      Each series is tuned separately, on validation data. The table counts the series whose best value lies at the edge of its
      range, where a better value may lie beyond it.
    make: report.standard_tables.tuning_by_dataset
    reads: [chosen]
  placebo:
    like: placebo
    caption: >-
      As a check on our intervals, one method of the fair protocol is tuned and run a second time, independently. The true ratio of the two test errors is 1,
      so about one 95% interval in twenty should miss it. Each series is tuned separately, and counts as one pair.
    options: {over_datasets: true}
