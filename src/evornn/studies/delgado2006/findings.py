"""The numbers that findings.md quotes."""

import pandas as pd

from evornn.report.facts import Facts
from evornn.statistics.intervals import MARGIN

_EVOLVED = ["gga", "sga", "mga", "clearing", "chc"]
_TRAINERS = [*_EVOLVED, "tbptt", "rtrl"]


class Findings(Facts):
    def over_drift(self, protocol: str) -> float:
        """On GDP, the least test error of any trainer over that of a straight line from the last value."""
        errors = self._errors("gdp", protocol, [*_TRAINERS, "drift"])["mse_test"]
        return float(errors[_TRAINERS].min() / errors["drift"])

    def over_persistence(self, protocol: str) -> float:
        """On debt, the least test error of any trainer over that of repeating the last value."""
        errors = self._errors("debt", protocol, [*_TRAINERS, "persistence"])["mse_test"]
        return float(errors[_TRAINERS].min() / errors["persistence"])

    def random_search_beats_gradients(self) -> bool:
        methods = ["random_search", "tbptt", "rtrl"]
        return all(
            self._errors(data, "paper", methods)["mse_train"].idxmin() == "random_search"
            for data in ("gdp", "debt")
        )

    def chc_fits_best(self, protocol: str) -> pd.Series:
        """The `regions` of both series in which CHC has the least mean training error, `of` all."""
        runs = self.rows("runs", protocol=protocol, method=_TRAINERS)
        best = runs.pivot_table("mse_train", ["experiment", "dataset"], "method").idxmin(axis=1)
        return pd.Series({"regions": best.eq("chc").sum(), "of": len(best)})

    def fits_better(self) -> bool:
        return all(self.holds(f"evolution_beats_gradients_{span}", "paper") for span in ("train", "test"))

    def lead_shrinks(self) -> bool:
        """The typical ratio of test errors is within the margin of equivalence, and not all agree."""
        claim = self.claim("evolution_beats_gradients_test", "fair")
        return bool(claim["effect"] > 1 / MARGIN and claim["agreeing"] < claim["total"])

    def simple_forecasts_win(self) -> bool:
        return all(min(self.over_drift(each), self.over_persistence(each)) > 1 for each in ("paper", "fair"))

    def _errors(self, experiment: str, protocol: str, methods: list[str]) -> pd.DataFrame:
        return self.rows("errors", experiment=experiment, protocol=protocol, method=methods).set_index(
            "method"
        )
