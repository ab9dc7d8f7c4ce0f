"""What the studies' tables, figures and verdicts are made with. It knows no study's code."""
