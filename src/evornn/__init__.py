"""Can recurrent networks be trained without gradients? A reproducibility study."""
