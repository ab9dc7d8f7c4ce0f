"""What a table, a text or a verdict is made from: the tidy files that its rule names."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

import pandas as pd

from evornn.contracts import Columns
from evornn.declarations import load_study
from evornn.fitting.catalogue import MethodLabel
from evornn.records import tidy
from evornn.series import files
from evornn.statistics.blow_ups import censored


@dataclass(frozen=True)
class Analysis:
    """What the tests need to know of a study's design."""

    too_small: bool = False
    """Whether the scale is too small for verdicts."""
    searches: Mapping[str, int] = field(default_factory=dict)
    """For each experiment, the tuning searches that its seeds take in turn under `fair`. By default, one."""
    tuned: Sequence[tuple[str, str]] = ()
    """The experiments and methods that those searches tune."""
    readings: Sequence[str] = ("paper",)
    """The plain readings that were run."""
    reading_seeds: int | None = None
    confirmed: Sequence[str] = ()
    """The readings that were picked before the run, and so are confirmed by it."""
    nearest: str = ""


class Sources:
    def __init__(
        self,
        study: str,
        inputs: Mapping[str, str],
        setups: Sequence[Mapping[str, Any]] = (),
        published: Callable[[], pd.DataFrame] = pd.DataFrame,
        **analysis: Any,
    ) -> None:
        self.study, self._inputs, self._published = study, inputs, published
        self.analysis = Analysis(**analysis)
        self.setups = {each["method"]: each["settings"] for each in setups}
        """For a table of the config: each method's settings."""

    def has(self, name: str) -> bool:
        return name in self._inputs

    def table(self, name: str) -> pd.DataFrame:
        """A tidy file, or another table of the study."""
        return tidy.read(Path(self._inputs[name]))

    @cached_property
    def runs(self) -> pd.DataFrame:
        """The errors of a run that blew up are infinite here, so that no table or verdict rests on them."""
        return censored(self.table("runs"))

    @cached_property
    def checks(self) -> pd.DataFrame:
        return self.table("checks")

    @cached_property
    def published(self) -> pd.DataFrame:
        """The paper's means: dataset, method, metric, mean, sd, runs."""
        return self._published()

    def series(self, name: str) -> Columns:
        return files.read(Path(self._inputs[name]))

    def method(self, name: str) -> MethodLabel:
        """A method that was added in the config alone goes by its key, in grey."""
        unlisted = MethodLabel(label=name, meaning=name, colour="#555555")
        return load_study(self.study).methods.get(name, unlisted)
