is_paper: false
short: The arena
title: When is training without gradients the better choice?

methods:
  relaxed:
    label: Adam, adapted
    meaning: Adam with full backpropagation through time and the known remedy for each task
    colour: "#7f0000"
