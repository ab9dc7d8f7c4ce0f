"""The numbers that findings.md quotes."""

import math

import pandas as pd

from evornn.report.facts import Facts, NotRunError
from evornn.report.formats import rounded
from evornn.studies.arena.tables import NETWORKS, WITH_DERIVATIVES

_PROBLEMS = {
    "forecasting": "Forecasting the next step",
    "memory": "Remembering over a long lag",
    "free_running": "Forecasting from its own output",
    "no_gradient": "A loss or weights with no gradient",
    "control": "Control from reward alone",
}
_SIDES = {"search": "a search", "gradient": "a gradient"}
_DRAWS = {"both solve": "both solve", "unresolved": "no clear winner on", "neither learns": "neither learns"}
_LONG_LAGS = ["adding_100", "adding_500", "cue_100", "cue_500"]
_FREE_RUNNING = ["mackey_glass_20", "lorenz_20", "rossler_20", "mackey_glass_100"]
_GROUPS = {"long lags": _LONG_LAGS, "free running": _FREE_RUNNING}
_BUDGETS = {1500: "usual", 50000: "largest"}


class Findings(Facts):
    def source(self) -> str:
        return "findings.short_runs.md" if self.has_short_runs() else "findings.md"

    def advice(self) -> str:
        """A Markdown table of what to use for each family of tasks."""
        families = self.rows("contests").groupby("family", sort=False)
        rows = [f"| {_PROBLEMS[name]} | {_use(tasks)} | {_margins(tasks)} |" for name, tasks in families]
        return "\n".join(["| Kind of problem | Use | By what margin |", "| --- | --- | --- |", *rows])

    def won(self, outcome: str = "", **where: str | list[str]) -> int:
        """The tasks that had this outcome, or all of them."""
        outcomes = self.rows("contests", **where)["outcome"]
        return int(outcomes.eq(outcome).sum()) if outcome else len(outcomes)

    def contest(self, task: str) -> pd.Series:
        return self.row("contests", task=task)

    def underpowered(self, ratio: float) -> int:
        """The tasks with no winner whose seeds were too few to find this ratio."""
        contests = self.rows("contests")
        return int((~contests["outcome"].isin(_SIDES) & (contests["detectable_ratio"] > ratio)).sum())

    def on_one_network(self, family: str) -> pd.Series:
        """For each task, the least median error of a search on the rival's own network, over the rival's."""
        curves, ratios = self.rows("errors_by_budget"), {}
        for contest in self.rows("contests", family=family).itertuples():
            where = (curves["dataset"] == contest.task) & (curves["network"] == contest.rival_network)
            errors = curves[where].groupby("method")["median"].last()
            ratios[contest.task] = errors.drop(contest.rival).min() / errors[contest.rival]
        return pd.Series(ratios)

    def solved_sooner(self, side: str = "") -> int:
        """The tasks on which both medians reach the solved level or, of those, where this side's is first."""
        both = self.rows("crossings").dropna(subset=["search_solves_at", "rival_solves_at"])
        lag = both["search_solves_at"] - both["rival_solves_at"]
        return int({"search": lag < 0, "gradient": lag > 0, "": lag.notna()}[side].sum())

    def overtaken(self, by: str) -> pd.Series:
        """The passes at which this side took the lead for good, on each task where it did."""
        crossings = self.rows("crossings", last_ahead=by)["last_crossing"].dropna()
        if crossings.empty:
            raise NotRunError("no curves cross")
        return crossings

    def last_error(self, task: str, network: str, method: str) -> float:
        return float(
            self.rows("errors_by_budget", dataset=task, network=network, method=method)["median"].iloc[-1]
        )

    def longest_run(self) -> int:
        """In seconds, rounded up."""
        return math.ceil(float(self.rows("runs")["seconds"].max()))

    # The rest serve a stored reference whose arena had short runs.

    def has_short_runs(self) -> bool:
        return self._sources.has("wins")

    def tasks(self, comparison: str, outcome: str = "", group: str = "") -> int:
        """The tasks that had this outcome at their largest budget, or all of them."""
        cells = self.rows("wins", comparison=comparison, **{"dataset": _GROUPS[group]} if group else {})
        outcomes = cells.sort_values("limit").groupby("dataset")["outcome"].last()
        return int(outcomes.eq(outcome).sum()) if outcome else len(outcomes)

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


def _use(contests: pd.DataFrame) -> str:
    """A search that needed Evolino's solved readout is named so."""
    search = "Evolino" if contests["search_network"].eq("evolino_lstm").mean() > 0.5 else _SIDES["search"]
    winners = [
        words for side, words in (_SIDES | {"search": search}).items() if side in set(contests["outcome"])
    ]
    return {0: f"a gradient or {search}", 2: "it depends on the task"}.get(len(winners)) or winners[0]


def _margins(contests: pd.DataFrame) -> str:
    cost = "steps" if contests["family"].iloc[0] == "control" else "error"
    parts = []
    for side, words in _SIDES.items():
        ratios = contests.loc[contests["outcome"] == side, "ratio"]
        if len(ratios):
            margins = sorted(ratios if side == "gradient" else 1 / ratios)
            span = " to ".join(dict.fromkeys(map(rounded, (margins[0], margins[-1]))))
            parts.append(f"{words} wins {len(ratios)}, where the other has {span} times the {cost}")
    counts = contests["outcome"].value_counts()
    parts += [f"{words} {counts[outcome]}" for outcome, words in _DRAWS.items() if outcome in counts]
    return f"Of {len(contests)} task{'s' * (len(contests) > 1)}, {'; '.join(parts)}."
