# The items of `evornn arena --task`, and of a user's study that has no items.yaml. README.md explains the keys.

featured: [results, error_curves]

subsets:
  reported: {protocols: [paper, fair]}

items:
  results:
    kind: table
    title: Each method on the task
    caption: >-
      The median over the seeds, with its 95% interval. The error is the task's loss, by default the mean squared error.
      A ratio divides a method's test error or, with a reward, its steps to solve the task by the gradient method's on the same network.
      Below 1 it is the better. The ratios are paired by seed, and their intervals are not corrected for their number.
      In a ratio, a run that does not solve the task counts as its budget. The median steps are given where most runs solve it.
    make: report.task_tables.results
    subset: reported
    reads: [runs, settings]
  progress:
    kind: table
    title: The curves in numbers
    caption: Quartiles over the seeds of the test error or, with a reward, of the mean return in validation.
    make: report.task_tables.progress
    subset: reported
    reads: [runs, settings, curves]
  error_curves:
    kind: figure
    is_shared: true
    title: Each method as its budget grows
    caption: Lines join the medians over the seeds, and bands hold their middle half. Gradient methods are dashed.
    tables: [progress]
