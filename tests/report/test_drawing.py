"""A figure's SVG file is made smaller without changing what it shows."""

import io
import re
from xml.etree import ElementTree

import matplotlib.pyplot as plt
import numpy as np

from evornn.report import drawing, style


def elements(svg):
    return list(ElementTree.fromstring(svg).iter())


def test_the_saved_svg_has_matplotlibs_shapes_to_a_hundredth_of_a_point(tmp_path, rng):
    style.use()
    figure, axes = plt.subplots()
    axes.plot(rng.normal(size=20), "o-", label="1.23456 M L z: a; b")
    axes.fill_between([0, 9], 0, 1, alpha=0.123456)
    axes.legend()
    drawing.show(figure, save_as=tmp_path / "figure")
    figure.savefig(whole := io.StringIO(), format="svg", dpi=130, metadata={"Date": None, "Creator": None})
    saved = (tmp_path / "figure.svg").read_text()
    assert len(saved) < 0.8 * len(whole.getvalue())

    number = r"-?\d+\.?\d*(?:e-?\d+)?"
    for before, after in zip(elements(whole.getvalue()), elements(saved), strict=True):
        assert before.tag == after.tag
        assert before.attrib.keys() - after.attrib.keys() <= {"id"}
        for name, value in after.attrib.items():
            if name not in ("d", "x", "y", "transform"):
                assert value.replace(" ", "") == before.attrib[name].replace(" ", "")
                continue
            assert re.findall("[A-Za-z]", value) == re.findall("[A-Za-z]", before.attrib[name])
            old, new = (np.array(re.findall(number, each), float) for each in (before.attrib[name], value))
            np.testing.assert_allclose(new, old, atol=0.01, rtol=0)
    assert set(re.findall(r'(?:href="|url\()#([^")]+)', saved)) <= set(re.findall(r' id="([^"]+)', saved))
    assert re.findall(r"scale\([^)]*\)", saved) == re.findall(r"scale\([^)]*\)", whole.getvalue())
