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
