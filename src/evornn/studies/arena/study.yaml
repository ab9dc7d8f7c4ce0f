is_paper: false
short: The arena
title: When is training without gradients the better choice?
about: >-
  The four papers never meet, so here their searches, and four that an expert would bring, train the same networks on the same tasks as
  the gradient methods do. One experiment forecasts ten series a step ahead. Three more take the tasks where gradients should be at their worst:
  long memory, running on the network's own output, and losses or weights that have no gradient.
  Every trainer gets the same budget of network passes, a gradient pass counting as three, and the same number of tuning trials.
  The networks have a few hundred weights at most, so the findings speak for that size alone.
  A difference is called clear where its 95% interval excludes 1.

methods:
  relaxed:
    label: Adam, adapted
    meaning: Adam with full backpropagation through time and the known remedy for each task
    colour: "#7f0000"
