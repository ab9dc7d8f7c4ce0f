"""A job of the workflow: what it reads, what it costs, and all else that it depends on."""

import json
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

from evornn.pipeline.code_hash import code_hash
from evornn.pipeline.cost import Cost

_SHORT_SECONDS = 60


@dataclass(frozen=True)
class Job:
    rule: str
    details: dict[str, Any]
    inputs: Sequence[str] = ()
    modules: Sequence[str] = ()
    files: Sequence[Path] = ()
    """What it reads that is not a result: data in the package, or a user's optimiser."""
    cost: Cost = field(default_factory=Cost)
    study: str = ""

    @cached_property
    def spec(self) -> str:
        """JSON. Snakemake reruns the job when it changes."""
        digest = code_hash([f"evornn.pipeline.jobs.{self.rule}", *self.modules], self.files)
        return json.dumps({"rule": self.rule, "code_hash": digest, **self.details})

    @property
    def group(self) -> str | None:
        """On a cluster, short jobs of one rule are submitted together."""
        return f"short_{self.rule}" if self.cost.most_seconds < _SHORT_SECONDS else None

    def minutes(self, attempt: int) -> int:
        """Room for a slower core and for compiling, and three times as much at each retry."""
        return int((2 + self.cost.most_seconds * 3 // 60) * 3 ** (attempt - 1))

    def megabytes(self, attempt: int) -> int:
        return int(self.cost.megabytes * 2 ** (attempt - 1))
