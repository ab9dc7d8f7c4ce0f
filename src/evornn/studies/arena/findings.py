"""The numbers that findings.md quotes."""

import math

import pandas as pd

from evornn.report.facts import Facts, NotRunError
from evornn.report.formats import listed, rounded
from evornn.studies.arena.answers import FAMILIES

_FORECASTS = ["forecasting", "free_running"]
_SIDES = {"search": "a search", "gradient": "a gradient"}
_DRAWS = {"both solve": "both solve", "unresolved": "no clear winner on", "neither learns": "neither learns"}


class Findings(Facts):
    def advice(self) -> str:
        """A Markdown table of what to use for each family of tasks."""
        families = self.rows("contests").groupby("family", sort=False)
        rows = [
            f"| {FAMILIES[name].capitalize()} | {_use(tasks)} | {_margins(tasks)} |"
            for name, tasks in families
        ]
        return "\n".join(["| Kind of problem | Use | By what margin |", "| --- | --- | --- |", *rows])

    def won(self, outcome: str = "", **where: str | list[str]) -> int:
        """The tasks that had this outcome, or all of them."""
        outcomes = self.rows("contests", **where)["outcome"]
        return int(outcomes.eq(outcome).sum()) if outcome else len(outcomes)

    def won_with_targets(self, outcome: str = "") -> int:
        return self.won(outcome) - self.won(outcome, family="control")

    def kinds_won(self, side: str) -> str:
        """How many tasks this side won, of each kind in which it won any."""
        kinds: list[str] = []
        for name, tasks in self.rows("contests").groupby("family", sort=False):
            if wins := tasks["outcome"].eq(side).sum():
                kinds.append(f"{wins} of {len(tasks)}{'' if kinds else ' tasks'} in {FAMILIES[name]}")
        return listed(kinds)

    def entered_with_evolino(self) -> int:
        """The tasks whose picked search has a solved readout."""
        return int(self.rows("contests")["search_network"].eq("evolino_lstm").sum())

    def leaning(self, side: str) -> int:
        """The tasks with no winner whose uncorrected interval lies wholly on this side of 1."""
        draws = self._draws()
        return int((draws["high"] < 1 if side == "search" else draws["low"] > 1).sum())

    def contest(self, task: str) -> pd.Series:
        return self.row("contests", task=task)

    def underpowered(self, ratio: float) -> int:
        """The tasks with no winner whose seeds were too few to find this ratio."""
        return int((self._draws()["detectable_ratio"] > ratio).sum())

    def without_readout(self) -> pd.Series:
        """For each forecast, the least median error of a search with no solved readout, over the rival's."""
        curves, ratios = self.rows("errors_by_budget"), {}
        for contest in self.rows("contests", family=_FORECASTS).itertuples():
            where = (curves["dataset"] == contest.task) & (curves["network"] == contest.rival_network)
            errors = curves[where].groupby("method")["median"].last()
            ratios[contest.task] = errors.drop(contest.rival).min() / errors[contest.rival]
        return pd.Series(ratios)

    def reservoir_over_gradient(self) -> pd.Series:
        """On each forecast."""
        forecasts = self.rows("contests", family=_FORECASTS)["task"]
        return self.rows("reservoirs", task=list(forecasts))["over_gradient"]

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

    def errors(self, task: str, network: str, method: str) -> pd.Series:
        """The median test error, by the budget."""
        rows = self.rows("errors_by_budget", dataset=task, network=network, method=method)
        return rows.set_index("budget")["median"]

    def median_steps(self, task: str, method: str) -> float:
        return float(self.row("control_steps", dataset=task, method=method)["median_steps"])

    def longest_run(self) -> int:
        """In seconds, rounded up."""
        return math.ceil(float(self.rows("runs")["seconds"].max()))

    def _draws(self) -> pd.DataFrame:
        contests = self.rows("contests")
        return contests[~contests["outcome"].isin(_SIDES)]


def _needs_evolino(contests: pd.DataFrame) -> bool:
    """Whether every win of a search was with Evolino's solved readout."""
    return bool(contests.loc[contests["outcome"] == "search", "search_network"].eq("evolino_lstm").all())


def _use(contests: pd.DataFrame) -> str:
    winners = [side for side in _SIDES if side in set(contests["outcome"])]
    if len(winners) != 1:
        return "it depends on the task" if winners else "either"
    return "Evolino" if winners == ["search"] and _needs_evolino(contests) else _SIDES[winners[0]]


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
