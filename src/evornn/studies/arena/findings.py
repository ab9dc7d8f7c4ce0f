"""The numbers that findings.md quotes."""

import pandas as pd

from evornn.report.facts import Facts
from evornn.studies.arena.tables import NETWORKS, WITH_DERIVATIVES

_LONG_LAGS = ["adding_100", "adding_500", "cue_100", "cue_500"]
_FREE_RUNNING = ["mackey_glass_20", "lorenz_20", "rossler_20", "mackey_glass_100"]
_GROUPS = {"long lags": _LONG_LAGS, "free running": _FREE_RUNNING, "cue": ["cue_100", "cue_500"]}


class Findings(Facts):
    def cells(self, comparison: str, group: str = "") -> pd.DataFrame:
        """The cells of the map of wins, on all tasks or on one group of them."""
        return self.rows("wins", comparison=comparison, **{"dataset": _GROUPS[group]} if group else {})

    def won(self, comparison: str, outcome: str = "", group: str = "") -> int:
        """The cells that had this outcome, or all of them."""
        outcomes = self.cells(comparison, group)["outcome"]
        return int(outcomes.eq(outcome).sum()) if outcome else len(outcomes)

    def share_won(self, comparison: str) -> float:
        return self.won(comparison, "search wins") / self.won(comparison)

    def by_budget(self) -> pd.Series:
        """The median ratio of errors at the `usual` budget and the `largest`, on the tasks that have both."""
        ratios = self.cells("passes").pivot(index="dataset", columns="limit", values="ratio")
        return ratios[[1500, 50000]].dropna().median().set_axis(["usual", "largest"])

    def catch_up(self) -> bool:
        return bool(self.by_budget()["largest"] < self.by_budget()["usual"] / 2)

    def remember_longer(self) -> bool:
        return self.won("usual rival", "search wins", "long lags") > 1

    def best_search(self, span: str) -> str:
        return str(self.rows("ranking").set_index("method")[f"mean_rank_{span}"].idxmin())

    def searched(self, network: str) -> float:
        """One step ahead, the least test error that any search gives a network, over the autoregression's."""
        rows = self.rows("networks", network=network)
        return float(rows.loc[~rows["method"].isin(WITH_DERIVATIVES), "test_error_over_autoregression"].min())

    def best_searched(self) -> str:
        return min(NETWORKS.keys() & set(self.rows("networks")["network"]), key=self.searched)

    def trained(self, network: str, method: str) -> float:
        return float(self.row("networks", network=network, method=method)["test_error_over_autoregression"])
