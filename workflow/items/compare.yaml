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
      The whole series, and below it the end with the forecast. The band is as wide as the method's errors
      in the test span suggest, so it is too narrow if the series changes its ways.
    series: [series]
    tables: [forecast]
  forecast:
    kind: table
    title: The forecast in numbers
    caption: They are in forecast.csv, with all their digits.
    make: outcome.forecast
    reads: [settings, predictions]
    series: [series]
  ranking:
    kind: table
    title: The ranking
    caption: >-
      The mean squared error in the test span, in the series' own units, with its 95% interval. It is in ranking.csv,
      and each run is in runs.csv. A method whose network is "none" is a simple baseline.
    make: outcome.ranking
    reads: [settings, predictions]
    series: [series]
