"""What the runs show, in sentences."""

import pandas as pd

from evornn.report.formats import number, span
from evornn.report.sources import Sources

_MEASURES = {"table1": "longest_n", "sines": "nrmse_test", "mackey_glass": "nrmse84"}


def findings(sources: Sources) -> list[str]:
    language, sines, chaos = (_Medians(sources.table(name), metric) for name, metric in _MEASURES.items())
    return [
        "Figures are medians unless called means, as ranges over the datasets of a task. Under paper, with "
        "our values for the lost digits and, on the sines, our washout and input scaling, the longest "
        f"string that Evolino accepts has an n of {language('paper', 'evolino')}, its NRMSE on the sines "
        f"is {sines('paper', 'evolino')}, and its NRMSE84 on Mackey-Glass is {chaos('paper', 'evolino')}. "
        f"Under fair, the three are {language('fair', 'evolino')}, {sines('fair', 'evolino')} and "
        f"{chaos('fair', 'evolino')}. The gradient LSTM reaches an n of {language('paper', 'gradient_lstm')} "
        f"with the recalled settings, and {language('fair', 'gradient_lstm')} when tuned.",
        *_language(sources),
        "What does evolution add? Under fair, the best of as many random LSTMs, with the same readout, "
        f"reaches n = {language('fair', 'random_lstm')}, an NRMSE of {sines('fair', 'random_lstm')} and an "
        f"NRMSE84 of {chaos('fair', 'random_lstm')}. Their error over Evolino's is {sines.gain()} on "
        f"the sines, and {chaos.gain()} on Mackey-Glass.",
        f"Can an ESN generate the sines? Untuned, its NRMSE is {sines('paper', 'esn')}. Tuned on "
        f"validation data, which chose {_units(sources.table('tuning'))} units, "
        f"it is {sines('fair', 'esn')}, which is {sines.verdict('esn')}. A linear "
        f"autoregression has {sines('fair', 'autoregression')}. On Mackey-Glass, the tuned ESN has an "
        f"NRMSE84 of {chaos('fair', 'esn')}, and one with as many weights as Evolino has "
        f"{chaos('fair', 'esn_300')}.",
    ]


def _units(tuning: pd.DataFrame) -> str:
    chosen = tuning.query("experiment == 'sines' and method == 'esn' and setting == 'network.activation'")
    return " and ".join(chosen["chosen"].unique()) or "no other"


def _language(sources: Sources) -> list[str]:
    table = sources.table("table1")
    fair = table[table["protocol"] == "fair"].set_index(["method", "dataset"])
    if not {"evolino", "gradient_lstm"} <= set(fair.index.get_level_values("method")):
        return []
    ours, rival = fair.loc["evolino"], fair.loc["gradient_lstm"]
    by_median, by_mean = (ours[name].gt(rival[name]).sum() for name in ("longest_n_median", "longest_n_mean"))
    reach = sources.runs.query("method == 'evolino'")["reach"]
    recalled = table.loc[table["method"] == "evolino", "longest_n_published_unverified"].dropna()
    return [
        "Does Evolino generalise further than the gradient LSTM? Under fair, it leads on "
        f"{by_mean} of {len(ours)} training sets by the mean, which the paper reports, and on {by_median} by "
        "the median; the claim needs all. The median turns on whether a run learns its training set: "
        f"{span(ours['solved'])} of Evolino's {span(ours['runs'])} runs do, and {span(rival['solved'])} of "
        f"the gradient LSTM's. Of all {len(reach)} Evolino runs, {(reach >= 2).sum()} reach twice their "
        f"training length. Its mean n is {span(ours['longest_n_mean'])}, against a recalled "
        f"{span(recalled) if len(recalled) else '(none)'}."
    ]


class _Medians:
    def __init__(self, table: pd.DataFrame, metric: str) -> None:
        self._table = table.pivot(index="dataset", columns=["protocol", "method"], values=f"{metric}_median")

    def __call__(self, protocol: str, method: str) -> str:
        return span(self._table[protocol, method]) if (protocol, method) in self._table else "(not run)"

    def gain(self) -> str:
        ratios = self._over_evolino("random_lstm")
        return span(ratios) if len(ratios) else "(not run)"

    def verdict(self, method: str) -> str:
        ratios = self._over_evolino(method)
        if len(ratios) and (ratios < 1).all():
            return f"at least {number(1 / ratios.max())} times below Evolino's"
        return "not everywhere below Evolino's"

    def _over_evolino(self, method: str) -> pd.Series:
        both = self._table.reindex(columns=[("fair", method), ("fair", "evolino")])
        return (both.iloc[:, 0] / both.iloc[:, 1]).dropna()
