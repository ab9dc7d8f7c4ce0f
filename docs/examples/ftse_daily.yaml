# Lim's study on the FTSE 100's daily realised variances. docs/files.md says where the file comes from.
lim2019:
  seeds: 6
  first_seed: 2000
  tuning: {first_search: 2000}
  sensitivity: {seeds: 0}
  series:
    intraday: {source: realised_variance, file: ftse_realised_variance.csv}
  per_series:
    intraday:
      task: {har_windows: [5, 22]} # a week and a month
      networks: {fru: {frequencies: [0, 4, 8, 0.909090909091]}} # zero, the week, the half week and the month
