"""The numbers that findings.md quotes."""

import pandas as pd

from evornn.report.facts import Facts

_TABLES = {"paper": "table1", "fair": "table1_fair"}
_LONG_LAGS = ["lag_25", "lag_40", "lag_80"]
_NETWORKS = ["lstm", "plstm", "fru"]


class Findings(Facts):
    def error(self, method: str, protocol: str) -> float:
        """The test error of the LSTM or a baseline on the main series, over that of the LSTM under SGD."""
        return float(self._row(method, protocol)["normalised_mse"])

    def published(self, method: str) -> float:
        return float(self._row(method, "paper")["published"])

    def published_sgd_over_es(self, network: str) -> float:
        errors = self.rows("table1", network=network, method=["sgd", "es"]).set_index("method")["published"]
        return float(errors["sgd"] / errors["es"])

    def on_sp500(self, method: str) -> pd.Series:
        """The tuned LSTM's row of the table on real data."""
        return self.row("table1_sp500", protocol="fair", network="lstm", method=method)

    def with_population(self, method: str, protocol: str) -> float:
        """The test error over SGD's, in the experiment with larger populations."""
        return float(self.row("populations", protocol=protocol, method=method)["normalised_mse"])

    def main_series(self) -> str:
        """Only the simulator has an oracle."""
        is_simulated = "oracle" in set(self.rows("runs", experiment="intraday")["method"])
        return "simulated data" if is_simulated else "the main series"

    def fails_control(self, method: str) -> bool:
        return not self.rows("checks", method=method)["passed"].all()

    def over_constant(self, method: str, reading: str) -> pd.Series:
        """The median error on each network."""
        return self.rows("suspicions", reading=reading, method=method, network=_NETWORKS)["over_constant"]

    def remembers(self, method: str) -> pd.Series:
        """Under fair and beyond SGD's cut-off, the `runs` that halve a constant's error, `of` all."""
        errors = self.rows("runs", protocol="fair", dataset=_LONG_LAGS, method=method)["mse_test"]
        return pd.Series({"runs": errors.lt(0.5).sum(), "of": len(errors)})

    def loses(self) -> bool:
        """Neither search beats SGD as claimed, and on the whole neither has a clearly lower error."""
        claims = [self.claim(f"{name}_beats_sgd_test", each) for name in ("es", "npso") for each in _TABLES]
        return all(each["finding"] != "holds" and each["effect_high"] > 1 for each in claims)

    def _row(self, method: str, protocol: str) -> pd.Series:
        network = "none" if method in ("har", "oracle") else "lstm"
        return self.row(_TABLES[protocol], network=network, method=method)
