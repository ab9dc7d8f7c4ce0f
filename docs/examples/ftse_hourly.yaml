# Lim's study on the FTSE 100's hourly variances. docs/files.md says where the file comes from.
lim2019:
  seeds: 6
  first_seed: 2000
  tuning: {first_search: 2000}
  sensitivity: {seeds: 0}
  series:
    intraday: {source: realised_variance, file: ftse_hourly_range_variance.csv}
  per_series:
    intraday:
      task: {har_windows: [8, 40, 176]} # a day, a week and a month
      networks: {fru: {frequencies: [0, 2.5, 5, 0.5]}} # zero, the day, the half day and the week
