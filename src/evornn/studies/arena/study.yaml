is_paper: false
short: The arena
title: When is training without gradients the better choice?

methods:
  relaxed:
    label: Adam, adapted
    meaning: Adam with the known remedy for each task
    colour: "#7f0000"
  ppo:
    label: PPO
    meaning: proximal policy optimisation, with a recurrent actor and critic
    colour: "#7f0000"
  through_simulator:
    label: Through the simulator
    meaning: Adam on the gradient through the simulator, which a black box does not give
    colour: "#cc6677"
  large_esp:
    label: ESP, large
    meaning: enforced subpopulations, with a thousand networks in each generation
    colour: "#d95f02"
  guessing:
    label: Random search
    meaning: weights drawn at random, within a tuned bound
    colour: "#8c8c8c"
