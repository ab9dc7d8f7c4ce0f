# What tables call series and columns. Networks and methods have their labels in catalogue.yaml or a study.yaml.

series:
  anbncn_10: 1..10
  anbncn_20: 1..20
  anbncn_30: 1..30
  anbncn_40: 1..40
  co2: CO₂
  debt: Debt
  double_sine: Double sine
  el_nino: El Niño
  gdp: GDP
  intraday: Intraday
  language: Language
  lorenz: Lorenz
  mackey_glass: Mackey-Glass
  nile: Nile
  rossler: Rössler
  sines: Sines
  sp500: S&P 500
  sunspots: Sunspots
  triple_sine: Triple sine

  one_step: One step ahead, ten series
  mackey_glass_next: Mackey-Glass, one step
  lorenz_next: Lorenz, one step
  sp500_next: S&P 500 variance, one step
  one_pole: One pole
  two_poles: Two poles
  maze_10: T-maze, corridor of 10
  maze_50: T-maze, corridor of 50
  damped_poles: Two poles, damping fitness
  seen_pole: One pole, with velocities
  maze_2: T-maze, corridor of 2
  adding_10: Adding, lag 10
  adding_100: Adding, lag 100
  adding_500: Adding, lag 500
  cue_10: Delayed cue, lag 10
  cue_100: Delayed cue, lag 100
  cue_500: Delayed cue, lag 500
  anbncn: The language of a, b and c
  mackey_glass_20: Mackey-Glass, 20 free steps
  mackey_glass_100: Mackey-Glass, 100 free steps
  lorenz_20: Lorenz, 20 free steps
  rossler_20: Rössler, 20 free steps
  mackey_glass_direction: Hit rate, Mackey-Glass
  sp500_direction: Hit rate, S&P 500 variance
  mackey_glass_3_levels: Weights on 3 levels
  mackey_glass_7_levels: Weights on 7 levels

  andalucia: Andalucía
  aragon: Aragón
  asturias: Asturias
  baleares: Baleares
  canarias: Canarias
  cantabria: Cantabria
  castilla_la_mancha: Castilla-La Mancha
  castilla_leon: Castilla-León
  cataluna: Cataluña
  extremadura: Extremadura
  galicia: Galicia
  la_rioja: La Rioja
  madrid: Madrid
  murcia: Murcia
  valencia: Valencia

# Parts of a column's name.
columns:
  mse_train: training MSE
  mse_test: test MSE
  sse_train: training SSE
  sse_test: test SSE
  nrmse_test: test NRMSE
  nrmse_late: late NRMSE
  nrmse84: NRMSE84
  published_second_hand: published (second-hand)
  p_holm: p after Holm
  published_unverified: published (unverified)
