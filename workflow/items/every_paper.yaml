# The items that every paper has, beside its own. README.md explains the keys.

items:
  positive_controls:
    kind: table
    section: checks
    title: Positive controls
    caption: >-
      Easy problems that each method must solve. A check passes where the measured value is at most the limit.
      A claim counts as contradicted only where the methods involved pass.
    make: report.standard_tables.positive_controls
    reads: [checks]
    only_with: controls
  tuning:
    kind: table
    section: checks
    title: Tuned settings
    caption: >-
      The settings that each tuning search chose, on validation data. A value at the edge of its range suggests that
      a better value may lie beyond it.
    make: report.standard_tables.tuning
    reads: [chosen]
    only_with: tuning
  sensitivity:
    kind: table
    section: checks
    title: Sensitivity to our readings
    caption: >-
      Each alternative reading, one at a time, and each claim that it touches. The verdicts before and after both use the
      seeds on which the alternatives ran, so the one before can differ from the reported verdict.
      The measured value is that of the comparison least favourable to the claim.
    make: report.reading_tables.sensitivity
    reads: [runs, checks]
    only_with: choices
  verdicts:
    kind: figure
    title: The evidence behind each verdict
    caption: >-
      Each mark is one comparison, with its 95% interval. The shaded band is the range that agrees with the claim.
      The colours are those of single comparisons. One counts against its claim only after Holm's correction, and where its
      methods pass their controls.
      A row is empty where the claim is not judged under that protocol.
    reads: [comparisons]
  specification_curve:
    kind: figure
    title: The main claims under every plain reading
    caption: >-
      Each column is one reading, in order of its effect: the geometric mean of the claim's comparisons, with its 95% interval.
      The grid beneath marks the alternatives that the reading takes. Most readings have few seeds, which can show that a claim
      holds but seldom that it fails. The numbers are in multiverse.csv.
    reads: [claims, multiverse]
    only_with: choices

# What an item of any study can be `like`.
templates:
  findings:
    kind: text
    make: pages.prose.findings
    section: lead
    reads: [runs, checks, claims, multiverse]
  placebo:
    kind: table
    section: checks
    title: A method against its own twin
    caption: >-
      As a check on our intervals, one method of the fair protocol is tuned and run a second time, independently. The true ratio of the two test errors is 1,
      so about one 95% interval in twenty should miss it.
    make: report.reading_tables.placebo
    subset: placebo
    reads: [runs]
    only_with: twin
  distances:
    kind: table
    section: checks
    title: The search for the nearest reading
    caption: For each reading that the text allows, the typical factor between its errors and the published ones (the root mean square of their log ratios).
    make: report.reading_tables.distances
    reads: [runs]
  nearest_reading:
    kind: table
    title: The reading that comes nearest to the published table
    make: report.reading_tables.nearest_reading
    reads: [runs]
    only_with: nearest
