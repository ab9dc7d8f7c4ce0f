"""Where the package and its workflow are, and reading the YAML files that come with them."""

from pathlib import Path
from typing import Any

import yaml

PACKAGE = Path(__file__).resolve().parent
WORKFLOW = PACKAGE / "packaged" if (PACKAGE / "packaged").exists() else PACKAGE.parents[1]
"""The folder of the Snakefile: in the wheel, or the checkout."""
FAST_LOADER: Any = getattr(yaml, "CSafeLoader", yaml.SafeLoader)


def read_yaml(path: Path) -> Any:
    return yaml.load(path.read_bytes(), FAST_LOADER)
