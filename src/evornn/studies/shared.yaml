# The methods that every paper has, beside those of its own study.yaml.
methods:
  persistence: {label: Persistence, meaning: "the latest value, unchanged", colour: "#000000"}
  random_search: {label: Random search, meaning: "weights drawn at random, at the same budget", colour: "#8c8c8c"}
