import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from evornn.series import files, regional


@given(st.lists(st.floats(allow_nan=False), min_size=1))
def test_a_series_reads_back_to_the_last_bit(tmp_path_factory, values):
    path = tmp_path_factory.getbasetemp() / "series.csv"
    path.write_text(files.to_csv({"x": np.array(values)}))
    assert files.read(path)["x"].tolist() == values


def test_regional_figures_are_cut_to_their_years_and_unit():
    settings = regional.Settings(
        table="gdp_per_capita", first_year=1987, years=3, unit=1000, datasets=["madrid"]
    )
    columns = regional.generate(settings)
    table = pd.read_csv(regional.DATA / "gdp_per_capita.csv", index_col="year")
    assert list(columns["year"]) == [1987, 1988, 1989]
    assert columns["madrid"] == pytest.approx(table.loc[1987:1989, "madrid"].to_numpy() / 1000)
