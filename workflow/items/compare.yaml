# The tables, figures and texts of compare, and the runs that each reads. README.md explains the keys.

items:
  advice:
    kind: text
    make: outcome.advice
    reads: [settings, predictions]
    series: [series]
  forecast_figure:
    kind: figure
    title: The forecast
    caption: >-
      The whole series, and below it the end with the forecast. The band comes from the method's errors in the
      test span, and is wider where those are few. It cannot foresee a change in how the series behaves.
    series: [series]
    tables: [forecast]
  forecast:
    kind: table
    title: The forecast in numbers
    caption: They are in forecast.csv, with all their digits.
    make: outcome.forecast
    reads: [settings, predictions]
    series: [series]
  forecasts:
    kind: table
    title: Every method's forecast
    caption: At some of the steps, in the order of the ranking. forecasts.csv has every step, with its band.
    make: outcome.forecasts
    reads: [settings, predictions]
    series: [series]
  ranking:
    kind: table
    title: The ranking
    caption: >-
      The error is the root mean squared error in the test span, in the series' own units, with its 95% interval.
      ranking.csv has their squares, and runs.csv has each run. A method whose network is "none" is a baseline.
    make: outcome.ranking
    reads: [settings, predictions]
    series: [series]
