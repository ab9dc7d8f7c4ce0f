"""What the runs show, in sentences."""

import pandas as pd

from evornn.report.formats import number, span
from evornn.report.sources import Sources

_MEASURES = {"table1": "longest_n", "sines": "nrmse_test", "mackey_glass": "nrmse84"}


def findings(sources: Sources) -> list[str]:
    language, sines, chaos = (_Medians(sources.table(name), metric) for name, metric in _MEASURES.items())
    return [
        "All figures here are medians, as ranges over the datasets of a task. Under paper, with our values "
        "for the lost digits and, on the sines, our washout and input scaling, Evolino accepts strings up "
        f"to n = {language('paper', 'evolino')}, generates the sines with an NRMSE of "
        f"{sines('paper', 'evolino')}, and has an NRMSE84 of {chaos('paper', 'evolino')} on Mackey-Glass. "
        f"Under fair, the three are {language('fair', 'evolino')}, {sines('fair', 'evolino')} and "
        f"{chaos('fair', 'evolino')}. The gradient LSTM reaches n = {language('paper', 'gradient_lstm')} as "
        f"recalled, and {language('fair', 'gradient_lstm')} when tuned.",
        *_language(sources.table("table1")),
        "What does evolution add? Under fair, the best of as many random LSTMs, with the same readout, "
        f"reaches n = {language('fair', 'random_lstm')}, an NRMSE of {sines('fair', 'random_lstm')} and an "
        f"NRMSE84 of {chaos('fair', 'random_lstm')}. Their error over Evolino's is {sines.gain()} on "
        f"the sines, and {chaos.gain()} on Mackey-Glass.",
        f"Can an ESN generate the sines? Untuned, its NRMSE is {sines('paper', 'esn')}. Tuned on "
        "validation data, with linear units allowed, "
        f"it is {sines('fair', 'esn')}, which is {sines.verdict('esn')}. A linear "
        f"autoregression has {sines('fair', 'autoregression')}. On Mackey-Glass, the tuned ESN has an "
        f"NRMSE84 of {chaos('fair', 'esn')}, and one with as many weights as Evolino has "
        f"{chaos('fair', 'esn_300')}.",
    ]


def _language(table: pd.DataFrame) -> list[str]:
    fair = table[table["protocol"] == "fair"].set_index(["method", "dataset"])
    if not {"evolino", "gradient_lstm"} <= set(fair.index.get_level_values("method")):
        return []
    ours, rival = fair.loc["evolino"], fair.loc["gradient_lstm"]
    leads = ours["longest_n_median"].gt(rival["longest_n_median"])
    return [
        "Does Evolino generalise further than the gradient LSTM? Under fair, its median run does on "
        f"{leads.sum()} of {len(leads)} training sets; the claim needs all. Much depends on whether a run "
        f"learns its training set: {span(ours['solved'])} of Evolino's {span(ours['runs'])} runs do, and "
        f"{span(rival['solved'])} of the gradient LSTM's."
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
