import pandas as pd
import pytest

from evornn.report import formats


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (0.012345, "0.0123"),
        (1.2345e-7, "1.23e-7"),
        (999.9, "1000"),
        (0.0, "0"),
        (float("inf"), "inf"),
        (float("nan"), ""),
    ],
)
def test_a_number_has_three_digits(value, text):
    assert formats.number(value) == text


def test_text_stays_text():
    table = pd.DataFrame({"a": ["x|y <b> 50% \\input{z}\nmore"]})
    assert r"| x\|y \<b\> 50% \\input{z} more |" in formats.markdown(table)
    assert r"50\% \textbackslash{}input\{z\} more \\" in formats.latex(table, "t", "c")
