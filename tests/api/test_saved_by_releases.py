"""Files that the releases wrote give what they gave then. 5f0f2d9 wrote format_1, and a8576aa the rest."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import evornn

HERE = Path(__file__).parent
STEPS = np.arange(120)
SIGNALS = pd.DataFrame({"height": np.sin(0.2 * STEPS), "pressure": 1000 + 50 * np.cos(0.31 * STEPS)})


@pytest.mark.parametrize("network", ["elman", "esn", "evolino_lstm", "fru", "lstm", "plstm"])
def test_a_model_of_format_1(network):
    path = HERE / "format_1" / f"{network}.json"
    expected = json.loads(path.read_text())["next_value"]
    assert evornn.load(path).forecast(1)[0] == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize("name", ["ets", "compared"])
def test_a_model_of_format_2_also_once_it_is_saved_again(name, tmp_path):
    expected = json.loads((HERE / "format_2/forecasts.json").read_text())[name]
    model = evornn.load(HERE / "format_2" / f"{name}.json")
    model.save(tmp_path / "again.json")
    for each in (model, evornn.load(tmp_path / "again.json")):
        forecast = {str(day.date()): value for day, value in each.forecast(3).items()}
        assert forecast == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize("network", ["esn", "lstm", "evolino_lstm"])
def test_an_estimator_of_format_1_also_once_it_is_saved_again(network, tmp_path):
    expected = json.loads((HERE / "estimator_format_1/outputs.json").read_text())[network]
    model = evornn.load(HERE / "estimator_format_1" / f"{network}.json")
    model.save(tmp_path / "again.json")
    for each in (model, evornn.load(tmp_path / "again.json")):
        np.testing.assert_allclose(each.predict(SIGNALS)[-2:], expected["predict"], rtol=1e-5, atol=1e-3)
        np.testing.assert_allclose(each.generate(SIGNALS, 3), expected["generate"], rtol=1e-5, atol=1e-3)


def test_a_file_with_no_checksum_is_still_checked_by_its_outputs(tmp_path):
    for name in ("format_1/esn.json", "estimator_format_1/esn.json"):
        stored = json.loads((HERE / name).read_text())
        (path := tmp_path / "edited.json").write_text(
            json.dumps(stored | {"weights": stored["weights"][::-1]})
        )
        with pytest.raises(evornn.UserError, match=r"that (was|were) saved with it"):
            evornn.load(path)
