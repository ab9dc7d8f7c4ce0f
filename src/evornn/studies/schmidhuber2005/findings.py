"""What the runs show, in sentences."""

import pandas as pd

from evornn.report.formats import number, span
from evornn.report.sources import Sources

_MEASURES = {"table1": "longest_n", "sines": "nrmse_test", "mackey_glass": "nrmse84"}
_ON_LANGUAGE = ("evolino", "evolino_linear", "evolino_3000", "gradient_lstm", "gradient_lstm_stopping")


def findings(sources: Sources) -> list[str]:
    language, sines, chaos = (_Medians(sources.table(name), metric) for name, metric in _MEASURES.items())
    return [
        *_language(sources),
        "On the signals, figures are medians, as ranges over the datasets. Under paper, with our values for "
        "the lost digits and, on the sines, our washout and input scaling, Evolino's NRMSE on the sines is "
        f"{sines('paper', 'evolino')}, and its NRMSE84 on Mackey-Glass is {chaos('paper', 'evolino')}. "
        f"Under fair, they are {sines('fair', 'evolino')} and {chaos('fair', 'evolino')}.",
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
    table = sources.table("table1").set_index(["protocol", "method", "dataset"]).sort_index()
    needed = [("paper", "evolino"), ("paper", "gradient_lstm"), *(("fair", name) for name in _ON_LANGUAGE)]
    if not all(pair in table.index for pair in needed):
        return []

    def result(method: str, protocol: str = "fair") -> str:
        rows = table.loc[protocol, method]
        learnt = f"{rows['solved'].sum()} of {rows['runs'].sum()} runs learn their strings"
        return f"a mean n of {_listed(rows['longest_n_mean'])}, and {learnt}"

    def leads(rival: str) -> str:
        ours, theirs = table.loc["fair", "evolino"], table.loc["fair", rival]
        by_mean, by_median = (
            ours[name].gt(theirs[name]).sum() for name in ("longest_n_mean", "longest_n_median")
        )
        return f"ahead on {by_mean} of {len(ours)} training sets by the mean, and {by_median} by the median"

    recalled = table.loc["fair", "evolino"]["longest_n_published_unverified"]
    reach = sources.runs.query("method == 'evolino' and protocol == 'fair'")["reach"]
    return [
        "Do Evolino's results on the language come back? The recalled lengths, from the smallest training "
        f"set to the largest, are {_listed(recalled)}. With a tanh on the cell's input, under fair, Evolino "
        f"reaches {result('evolino')}; {(reach >= 2).sum()} reach twice their training length. That one "
        "change brings the recalled lengths back: with a linear input and all else the same, it reaches "
        f"{result('evolino_linear')}. Under paper, whose input is linear too, it reaches "
        f"{result('evolino', 'paper')}. With the tanh and only the 3,000 evaluations of the sines, it "
        f"reaches {result('evolino_3000')}.",
        "Does Evolino generalise further than the gradient LSTM? That depends on when the rival stops. "
        "Stopping once it has learnt its strings, as published, the rival reaches "
        f"{result('gradient_lstm_stopping')}. Evolino is {leads('gradient_lstm_stopping')}. Spending "
        f"Evolino's whole budget, the rival reaches {result('gradient_lstm')}. Then Evolino is "
        f"{leads('gradient_lstm')}.",
    ]


def _listed(lengths: pd.Series) -> str:
    *others, last = (f"{length:.0f}" for length in lengths)
    return f"{', '.join(others)} and {last}" if others else last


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
