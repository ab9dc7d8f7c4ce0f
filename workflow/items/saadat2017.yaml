# The tables, figures and texts of saadat2017, and the runs that each reads. README.md explains the keys.

featured: [table1, test_errors]

subsets:
  mackey_glass_paper: {experiments: [prediction], protocols: [paper], series: [mackey_glass]}
  lorenz_paper: {experiments: [prediction], protocols: [paper], series: [lorenz]}
  rossler_paper: {experiments: [prediction], protocols: [paper], series: [rossler]}
  prediction: {experiments: [prediction], protocols: [paper, fair]}
  readings: {experiments: [prediction], protocols: [paper, alternatives], methods: [pso, hs, rls, hs_rls]}
  four_methods: {experiments: [prediction], protocols: [paper], methods: [pso, hs, rls, hs_rls]}
  forecasts: {experiments: [prediction], protocols: [paper], methods: [hs, rls, noise_floor]}
  placebo: {protocols: [fair, twin]}

items:
  findings:
    like: findings
    tables: [table1, table2, table3, errors, readings_summary, costs]

  table1:
    kind: table
    in_paper: true
    title: "Table 1: Mackey-Glass"
    caption: &table_caption >-
      Mean squared error and training time under the paper protocol, beside the published values, the controls and
      two lower bounds. No readout can have a lower training error than least squares, and no forecast can expect a lower test error than the noise
      floor, which is the error of the noise alone. Seconds are CPU seconds, without running the reservoir.
    make: tables.beside_published
    layout: performance
    subset: mackey_glass_paper
    reads: [runs]
  table2:
    kind: table
    in_paper: true
    title: "Table 2: Lorenz"
    caption: *table_caption
    make: tables.beside_published
    layout: performance
    subset: lorenz_paper
    reads: [runs]
  table3:
    kind: table
    in_paper: true
    title: "Table 3: Rössler"
    caption: *table_caption
    make: tables.beside_published
    layout: performance
    subset: rossler_paper
    reads: [runs]
  figure1:
    kind: figure
    in_paper: true
    title: "Figure 1: the echo state network"
    caption: >-
      Grey links are drawn at random and stay fixed. Only the blue readout is trained. The paper's general
      scheme also has links from input to output and from the output back, which its experiments leave out.
  figure2:
    kind: figure
    in_paper: true
    title: "Figure 2: harmony search"
    caption: Each iteration makes one new readout, weight by weight, and keeps it if it beats the worst in memory.

  test_errors:
    kind: figure
    title: Test error against the floor
    caption: >-
      Each dot is a run, and a bar marks the median. The solid line is the noise floor, the error of the noise alone. The dashed line is
      persistence, which repeats the last value. Diamonds are the published means. Ridge is tuned, so it runs under the fair protocol alone.
    subset: prediction
    reads: [runs]
  readings:
    kind: figure
    title: Every reading of the noise and the scaling
    caption: >-
      Dots are our runs under each reading, and a bar marks their mean. The dashed lines under the diamonds are the
      published means. A reading gives the paper's table if all four bars of its row lie on the lines of their colour, in all six panels.
      Finer sampling changes Mackey-Glass alone.
    subset: readings
    reads: [runs]
  readings_summary:
    kind: table
    title: How near each reading comes
    caption: >-
      For each reading: how many published means it matches within a factor of 3, how many it matches or beats, and for each method the geometric mean of
      our errors divided by the published ones. Finer sampling changes Mackey-Glass alone.
    make: readings.summary
    subset: readings
    reads: [runs]
  errors:
    kind: table
    title: Errors under both protocols
    caption: Medians over the seeds. The last column is the test error over the noise floor on the same data.
    make: tables.errors
    subset: prediction
    reads: [runs]
  costs:
    kind: table
    title: Time, in seconds and in arithmetic
    caption: >-
      Each method's cost over that of RLS, under the paper protocol, as a median over series and seeds. Seconds
      depend on the implementation: ours scores a readout through the Gram matrix, and keeps one triangle of the RLS matrix.
      Arithmetic counts the multiply-adds of the searches as printed and of textbook RLS, and depends on neither the implementation nor the machine.
    make: tables.costs
    subset: four_methods
    reads: [runs]
  error_against_time:
    kind: figure
    title: Error against time
    caption: Each dot is a run. The line is the noise floor. Lower and further left is better.
    subset: prediction
    reads: [runs]
  convergence:
    kind: figure
    title: Convergence of the searches
    caption: >-
      The best training error so far: the median and the middle half of the seeds. The solid line is the
      least-squares floor, and the dashed line is persistence.
    subset: prediction
    reads: [runs, curves]
  forecasts:
    kind: figure
    title: Forecasts over the test span
    caption: >-
      One-step forecasts of the first seed under the paper protocol, against the series before its noise is added.
      Each forecast is made from noisy inputs.
    subset: forecasts
    reads: [predictions]
  attractors:
    kind: figure
    title: The three attractors, and Lorenz as printed
    caption: >-
      With c = 8/2, as the paper prints it, the Lorenz system spirals into a fixed point, marked by the dot.
      We use 8/3.
    series: [mackey_glass, lorenz, rossler, lorenz_as_printed]
  integrators:
    kind: table
    section: checks
    title: Checks on the integrators
    caption: The differences are at the paper's step. A check passes where the measured value is within the tolerance of the expected one.
    make: integrators.checks
  nearest_reading:
    like: nearest_reading
    caption: >-
      Each method's mean error, as a geometric mean over the three series. Among the readings that the text allows, we picked the nearest on other seeds than these.
      It shows whether some reading can give the published table, and not what the authors ran.
    options: &cells {metrics: [mse_train, mse_test]}
  distances:
    like: distances
    options: *cells
  placebo: {like: placebo}
