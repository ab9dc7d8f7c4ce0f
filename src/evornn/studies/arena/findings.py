"""The numbers that findings.md quotes."""

import math

import pandas as pd

from evornn.report.facts import Facts
from evornn.studies.arena.tables import NETWORKS, WITH_DERIVATIVES

_LONG_LAGS = ["adding_100", "adding_500", "cue_100", "cue_500"]
_FREE_RUNNING = ["mackey_glass_20", "lorenz_20", "rossler_20", "mackey_glass_100"]
_GROUPS = {"long lags": _LONG_LAGS, "free running": _FREE_RUNNING}
_BUDGETS = {1500: "usual", 50000: "largest"}


class Findings(Facts):
    def tasks(self, comparison: str, outcome: str = "", group: str = "") -> int:
        """The tasks that had this outcome at their largest budget, or all of them."""
        cells = self.rows("wins", comparison=comparison, **{"dataset": _GROUPS[group]} if group else {})
        outcomes = cells.sort_values("limit").groupby("dataset")["outcome"].last()
        return int(outcomes.eq(outcome).sum()) if outcome else len(outcomes)

    def longest_run(self) -> int:
        """In seconds, rounded up."""
        return math.ceil(float(self.rows("runs")["seconds"].max()))

    def by_budget(self) -> pd.DataFrame:
        """The ratio of errors at the `usual` budget and the `largest`, on each task that has both."""
        cells = self.rows("wins", comparison="passes", limit=list(_BUDGETS))
        return cells.pivot(index="dataset", columns="limit", values="ratio").dropna().rename(columns=_BUDGETS)

    def catch_up(self) -> bool:
        medians = self.by_budget().median()
        return bool(medians["largest"] < medians["usual"] / 2)

    def remember_longer(self) -> bool:
        return self.tasks("usual rival", "search wins", "long lags") > 1

    def searched(self, network: str) -> float:
        """One step ahead, the least test error that any search gives a network, over the autoregression's."""
        rows = self.rows("networks", network=network)
        return float(rows.loc[~rows["method"].isin(WITH_DERIVATIVES), "test_error_over_autoregression"].min())

    def best_searched(self) -> str:
        return min(NETWORKS.keys() & set(self.rows("networks")["network"]), key=self.searched)

    def trained(self, network: str, method: str) -> float:
        return float(self.row("networks", network=network, method=method)["test_error_over_autoregression"])
