"""What is too large, or never ends, is refused at once."""

import numpy as np
import pandas as pd
import pytest
from workflows import designs

import evornn
from evornn.user_code import watchdog

WAVE = np.sin(np.arange(60.0))


@pytest.mark.parametrize(
    ("network", "trainer", "shape", "method", "message"),
    [
        ("elman", None, {"hidden": 1000}, {}, "^rtrl on elman would need about 66 GB"),
        ("elman", "es", {"hidden": {"among": [5, 10**5, 7]}}, {}, "would need about"),
        ("fru", None, {"frequencies": 10**7}, {}, "would need about"),
        ("lstm", "pso", {}, {"optimiser": {"particles": 10**8}}, "would need about"),
        ("lstm", "chc", {}, {"optimiser": {"population": 10**5}}, "would need about"),
        ("lstm", "adam", {}, {"unroll": 10**8}, "would need about"),
        ("lstm", "es", {}, {"budget": 10**12}, "^trainer_settings.budget is 10+; it must be at most"),
        ("evolino_lstm", None, {"free_steps": 10**12}, {}, "^network_settings.free_steps is"),
        *[
            (network, None, {size: 10**6}, {}, f"^network_settings.{size} is")
            for network, size in [
                ("lstm", "hidden"),
                ("plstm", "hidden"),
                ("esn", "units"),
                ("evolino_lstm", "cells"),
            ]
        ],
    ],
)
def test_a_size_that_could_not_run_is_refused(network, trainer, shape, method, message):
    with pytest.raises(evornn.UserError, match=message):
        evornn.fit(WAVE, network, trainer, network_settings=shape, trainer_settings=method)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"networks": {"elman": {"hidden": 1000}}}, "rtrl on elman would need about"),
        ({"tuning": {"trials": 10**9}}, "tuning.trials is 1000000000"),
        ({"methods": {"es": {"trials": 10**5}}}, "es.trials is 100000"),
        ({"seeds": 5000}, "seeds is 5000"),
    ],
)
def test_the_config_has_the_same_limits(changes, message):
    with pytest.raises(evornn.UserError, match=message):
        designs("full", arena=changes)


def yearly():
    return evornn.fit(pd.Series(WAVE, pd.date_range("1950", periods=60, freq="YS")), "drift")


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: evornn.fit(WAVE, trials=10**9), "trials is 1,000,000,000; it must be at most 10,000"),
        (lambda: evornn.fit(WAVE, WAVE), "network is of the type ndarray"),
        (lambda: evornn.fit(WAVE, "esn", WAVE), "not an instance of ndarray"),
        (lambda: evornn.fit(WAVE, network_settings=WAVE), "network_settings must be a dict"),
        (lambda: evornn.fit(WAVE, "lstm", "ets"), "for lstm it must be one of"),
        (lambda: evornn.fit(WAVE, season=12), "Only a baseline takes a season"),
        (lambda: evornn.fit(WAVE, "ets", season=10**9), "season is 1,000,000,000"),
        (lambda: evornn.fit(WAVE, "seasonal_persistence"), "needs a season"),
        (lambda: evornn.fit_as_compared(WAVE, "ets", seeds=5000), "seeds is 5000"),
        (lambda: evornn.fit_as_compared(WAVE, "ets", horizon=50), "can test at most 6"),
        (lambda: yearly().forecast(10**12), "steps is 1,000,000,000,000; it must be at most"),
        (lambda: yearly().forecast(10**6), "The dates cannot go on"),
        (lambda: yearly().save(""), "must name a file"),
        (lambda: yearly().save(None), "must name a file"),
        (lambda: yearly().save("."), "not the name of a file"),
        (lambda: evornn.load(""), "must name a file"),
    ],
)
def test_a_bad_call_is_refused_in_a_line(call, message):
    with pytest.raises(evornn.UserError, match=message):
        call()


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("while True: pass", r"Importing loop.py did not return in 0.2 seconds \(loop.py, line 1\)"),
        (
            "class Loop:\n def __init__(self, *given): pass\n def tell(self, losses): pass\n"
            " def ask(self):\n  while True: pass",
            r"Loop.ask\(\) did not return in 0.2 seconds \(loop.py, line 5\)",
        ),
    ],
)
def test_the_check_ends_an_optimiser_that_loops(source, message, tmp_path, monkeypatch):
    monkeypatch.setattr(watchdog, "CALL_SECONDS", 0.2)
    monkeypatch.setattr(watchdog, "IMPORT_SECONDS", 0.2)
    (file := tmp_path / "loop.py").write_text(source)
    with pytest.raises(evornn.UserError, match=message):
        evornn.check_optimiser(file)
