"""The numbers that findings.md quotes."""

import pandas as pd

from evornn.records.protocol import BEST_FIT
from evornn.report.facts import Facts
from evornn.statistics.intervals import MARGIN
from evornn.studies.delgado2006.tables import pooled_errors

_EVOLVED = ["gga", "sga", "mga", "clearing", "chc"]
_TRAINERS = [*_EVOLVED, "tbptt", "rtrl"]
_LEADS = ["evolution_beats_gradients_train", "evolution_beats_gradients_test"]


class Findings(Facts):
    def over_drift(self, protocol: str) -> float:
        """On GDP, the least test error of any trainer over that of a straight line from the last value."""
        errors = self._errors("gdp", protocol, [*_TRAINERS, "drift"])["mse_test"]
        return float(errors[_TRAINERS].min() / errors["drift"])

    def over_persistence(self, protocol: str) -> float:
        """On debt, the least test error of any trainer over that of repeating the last value."""
        errors = self._errors("debt", protocol, [*_TRAINERS, "persistence"])["mse_test"]
        return float(errors[_TRAINERS].min() / errors["persistence"])

    def fit(self, experiment: str, protocol: str, method: str) -> float:
        """The training error, pooled as in the table of errors."""
        runs = self.rows("runs", experiment=experiment, protocol=protocol, method=method)
        return float(pooled_errors(runs)["mse_train"].median())

    def all_fit_closely(self) -> bool:
        """Tuned for training error, every trainer leaves under a hundredth of the error of persistence."""
        return all(
            self.fit(data, str(BEST_FIT), method) < self.fit(data, "paper", "persistence") / 100
            for data in ("gdp", "debt")
            for method in _TRAINERS
        )

    def start_decides(self) -> bool:
        """Where the gradient methods start from the wide range, the lead never holds in full."""
        wide = [self.readings(claim, initial_weights="wide") for claim in _LEADS]
        deciding = {self.claim(claim, "paper")["deciding_choice"] for claim in _LEADS}
        return deciding == {"initial_weights"} and not any(each["holding"] for each in wide)

    def lead(self, metric: str, choice: str = "all", option: str = "all") -> pd.Series:
        """Over the readings, the genetic algorithms' `train` or `test` error over the gradient methods'."""
        return self.row("effects", claim=f"evolution_beats_gradients_{metric}", choice=choice, option=option)

    def chc_fits_best(self, protocol: str) -> pd.Series:
        """The `regions` of both series in which CHC has the least mean training error, `of` all."""
        runs = self.rows("runs", protocol=protocol, method=_TRAINERS)
        best = runs.pivot_table("mse_train", ["experiment", "dataset"], "method").idxmin(axis=1)
        return pd.Series({"regions": best.eq("chc").sum(), "of": len(best)})

    def fits_better(self) -> bool:
        return all(self.holds(claim, "paper") for claim in _LEADS)

    def lead_shrinks(self) -> bool:
        """The genetic algorithms typically lead by less than the margin of equivalence, and not all do."""
        claim = self.claim("evolution_beats_gradients_test", "fair")
        return bool(1 / MARGIN < claim["effect"] < 1 and claim["agreeing"] < claim["total"])

    def simple_forecasts_win(self) -> bool:
        return all(min(self.over_drift(each), self.over_persistence(each)) > 1 for each in ("paper", "fair"))

    def _errors(self, experiment: str, protocol: str, methods: list[str]) -> pd.DataFrame:
        errors = self.rows("errors", experiment=experiment, protocol=protocol, method=methods)
        return errors.set_index("method")
