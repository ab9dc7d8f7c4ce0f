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
  published_unverified: published (unverified)
