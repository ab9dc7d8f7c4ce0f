"""Where the package and its workflow are."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parent
WORKFLOW = PACKAGE / "packaged" if (PACKAGE / "packaged").exists() else PACKAGE.parents[1]
"""The folder of the Snakefile: in the wheel, or the checkout."""
