"""The numbers that findings.md quotes."""

import pandas as pd

from evornn.report.facts import Facts

_LARGEST_SET = "anbncn_40"


class Findings(Facts):
    def longest(self, method: str, protocol: str = "fair") -> int:
        """The median of the longest n that is predicted rightly, from the largest training set."""
        return round(float(self._largest(method, protocol)["longest_n_median"]))

    def mean_longest(self, method: str) -> int:
        return round(float(self._largest(method, "fair")["longest_n_mean"]))

    def is_at_the_cap(self, method: str) -> bool:
        """Whether no run at all went further than its median run."""
        return bool(self.longest(method) == self.rows("runs", experiment="language")["longest_n"].max())

    def passes(self, method: str) -> int:
        """The median that a run spends on the largest training set."""
        runs = self.rows("runs", protocol="fair", dataset=_LARGEST_SET, method=method)
        return round(float(runs["evaluations"].median()))

    def recalled(self, method: str) -> int:
        return round(float(self._largest(method, "fair")["longest_n_published_unverified"]))

    def learnt(self, method: str, protocol: str = "fair") -> pd.Series:
        """The `runs` on all training sets, and those that `solved` theirs."""
        return self.rows("table1", method=method, protocol=protocol)[["solved", "runs"]].sum()

    def on_sines(self, method: str, protocol: str = "fair") -> float:
        row = self.row("sines", dataset="triple_sine", method=method, protocol=protocol)
        return float(row["nrmse_test_median"])

    def on_mackey_glass(self, method: str, protocol: str = "fair") -> float:
        return float(self.row("mackey_glass", method=method, protocol=protocol)["nrmse84_median"])

    def counts_far(self) -> bool:
        """Under `fair` it counts twice as far as it was shown."""
        return self.longest("evolino") > 80

    def rival_leads(self) -> bool:
        return self.fails("evolino_generalises_further_overall_n", "fair")

    def draws_level(self) -> bool:
        """Whether, with a readout that ignores the cell states, it is no longer clearly behind."""
        return not self.claim("without_peepholes_generalises_further_n", "fair")["opposing"]

    def beats_stopping_rival(self) -> bool:
        """From the largest training set, and clearly from some, with none against it."""
        claim = self.claim("evolino_beats_stopping_rival_n", "fair")
        is_further = self.longest("evolino") > self.longest("gradient_lstm_stopping")
        return bool(is_further and claim["agreeing"] and not claim["opposing"])

    def _largest(self, method: str, protocol: str) -> pd.Series:
        return self.row("table1", dataset=_LARGEST_SET, method=method, protocol=protocol)
