"""The library: a method and its settings, and training and tuning it on a task. It knows no study."""
