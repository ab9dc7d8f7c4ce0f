"""A user's task file, and the tables of its results."""

import numpy as np
import pandas as pd
import pytest
import scipy
from workflows import ROOT

from evornn.baselines import constant
from evornn.cli.main import main
from evornn.report import task_tables
from evornn.report.sources import Sources
from evornn.tasks import own
from evornn.user_code.functions import OwnFunctions

COPY = (ROOT / "docs/examples/copy_task.py").read_text()
CART_POLE = (ROOT / "docs/examples/cart_pole.py").read_text()


def written(folder, text):
    (file := folder / "mine.py").write_text(text)
    return str(file)


@pytest.mark.parametrize("text", [COPY, CART_POLE], ids=["copy", "cart_pole"])
def test_the_examples_keep_the_contract(text, tmp_path, capsys):
    main(["check", written(tmp_path, text)])
    assert "keeps the contract" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("loss", "expected"),
    [
        ("'squared'", 100**2),
        ("'absolute'", 100),
        ("lambda y_true, y_pred: np.abs(y_true - y_pred).mean()", 100),
    ],
)
def test_errors_are_in_the_tasks_own_units(loss, expected, tmp_path, rng):
    text = (
        COPY.replace("return inputs, targets", "return inputs, 1000 + 100 * targets") + f"\nloss = {loss}\n"
    )
    task = own.make(OwnFunctions(written(tmp_path, text)), rng)
    assert np.nanstd(task.examples.targets) == pytest.approx(1)
    assert task.score(constant.fit(task.examples).model).loss == pytest.approx(expected, rel=0.05)


@pytest.mark.parametrize(
    ("text", "old", "new", "message"),
    [
        (COPY, "+= bits", "+= bit", r"examples of mine.py raised NameError.*\(mine.py, line 13\)"),
        (COPY, "return inputs, targets", "return inputs", r"the inputs and the targets.*line 8"),
        (COPY, "return inputs, targets", "return inputs, bits", r"shapes \(10, 2\) and \(3,\)"),
        (COPY, "return inputs, targets", "return inputs, targets[1:]", "48 sequences of inputs, and 47"),
        (COPY, "return inputs, targets", "return inputs * np.nan, targets", "not finite in sequence 0"),
        (COPY, "targets[:, -BITS:] = bits", "pass", "all NaN"),
        (
            COPY,
            "    bits =",
            "    rng = np.random.default_rng(0)\n    bits =",
            "same inputs for training and for the test",
        ),
        (
            COPY,
            "    bits =",
            "    rng = np.random.default_rng()\n    bits =",
            "other examples for the same seed",
        ),
        (COPY, "examples(rng)", "example(rng)", r"Nor is it a task, with examples or"),
        (COPY, "examples(rng)", "examples()", r"must be called as examples\(rng\)"),
        (COPY, "BITS, PAUSE,", "loss = 'cubed'\nBITS, PAUSE,", "mine.py: loss is 'cubed'"),
        (COPY, "BITS, PAUSE,", "environment = print\nBITS, PAUSE,", "one of two functions"),
        (CART_POLE, "CartPole-v1", "CartPoll-v1", r"Did you mean.*line 7"),
        (CART_POLE, "state[::2]", "state[9]", r"IndexError.*\(mine.py, line 10\)"),
        (CART_POLE, "state[::2]", "state", "it must be 2 finite numbers"),
        (CART_POLE, "    return gymnasium", "    gymnasium", "environment of mine.py.*NoneType"),
        (CART_POLE, "if __name__", "goal = 'high'\nif __name__", "goal is 'high'"),
    ],
    ids=lambda each: each[:20],
)
def test_a_bad_task_is_named_with_its_line_and_its_cause(text, old, new, message, tmp_path):
    assert old in text
    with pytest.raises(SystemExit, match=message):
        main(["check", written(tmp_path, text.replace(old, new))])


@pytest.mark.parametrize("count", [5, 6, 10, 25])
def test_the_interval_of_a_median_is_the_sign_tests(count, rng):
    values = rng.normal(size=count)
    expected = np.nan_to_num(scipy.stats.quantile_test(values).confidence_interval(), nan=np.inf)
    found = task_tables.median_with_interval(values)[1:]
    np.testing.assert_allclose(np.abs(found), np.abs(expected))


def results_of(runs, folder):
    runs.to_csv(folder / "settings.csv")
    runs.drop(columns="method.trainer").to_csv(folder / "runs.csv")
    files = {name: folder / f"{name}.csv" for name in ("runs", "settings")}
    return task_tables.results(Sources("own_task", files))


def test_the_budget_of_an_unsolved_run_is_never_given_as_the_steps_to_solve(tmp_path):
    steps = {"cma_es": [10, 20, 30, 99], "de": [10, 20, 99, 99]}
    names = {"experiment": "main", "protocol": "fair", "dataset": "task", "network": "lstm", "mse_train": 0}
    runs = pd.DataFrame(
        names
        | {"method": method, "method.trainer": "search", "seed": seed, "mean_return": 1, "mse_test": 0}
        | {"steps": taken, "status": "ok" if taken < 99 else "unsolved"}
        for method, of_seeds in steps.items()
        for seed, taken in enumerate(of_seeds)
    )
    np.testing.assert_array_equal(results_of(runs, tmp_path)["median_steps"], [25, np.nan])


def test_a_ratio_is_to_the_gradient_method_on_the_same_network(tmp_path):
    errors = {("lstm", "adam"): 1, ("lstm", "de"): 3, ("gru", "de"): 1, ("gru", "adam"): 4, ("esn", "de"): 2}
    names = {"experiment": "main", "protocol": "fair", "dataset": "task", "status": "ok", "mse_train": 0}
    runs = pd.DataFrame(
        names
        | {"network": network, "method": method, "seed": seed, "mse_test": error * (1 + seed)}
        | {"method.trainer": "search" if method == "de" else "backpropagation"}
        for (network, method), error in errors.items()
        for seed in range(7)
    )
    table = results_of(runs, tmp_path)
    assert table["test_error"].tolist() == [4, 12, 4, 16, 8]
    np.testing.assert_allclose(table["ratio_high"], [np.nan, 3, 0.25, np.nan, np.nan])
