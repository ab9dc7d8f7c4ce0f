is_paper: false
short: The arena
title: All the methods in one arena
about: >-
  The four papers never meet, so here every trainer trains every network that it suits, on the papers' series or our
  substitutes for them, and on four real ones from statsmodels.
  Each forecasts the last fifth of a series one step ahead. Every search and gradient method gets the
  same budget of network passes, a gradient pass counting as three, and every trainer the same number of tuning trials on each
  series. The networks are small and fixed, the series short and the budgets modest, so the findings speak for that corner alone.
  No trainer stops early, so one that fits better can also overfit more.
  A difference is called clear where its 95% interval over the series excludes 1.
