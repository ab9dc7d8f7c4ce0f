"""Figures 1 to 3, drawn afresh."""

import itertools

from matplotlib.figure import Figure

from evornn.report.sketch import PALE, TRAINED, Sketch
from evornn.report.sources import Sources
from evornn.report.style import FAINT


def network(_: Sources) -> Figure:
    sketch = Sketch(3.2)
    recurrent = sketch.box((2.9, 1.85), "Recurrent\nnetwork", (1.7, 2.3), fontsize=11)
    sketch.arrow(sketch.unit((0.8, 1.85), "$u(t)$", 0.3, "white"), recurrent)
    features = [
        sketch.unit((5.0, y), rf"$\phi_{name}$", fill="white")
        for y, name in ((2.7, 1), (2.05, 2), (1.0, "n"))
    ]
    outputs = [sketch.unit((7.9, y), f"$y_{name}$", fill=PALE) for y, name in ((2.35, 1), (1.35, "m"))]
    for feature, height in zip(features, (2.7, 2.05, 1.0), strict=True):
        sketch.arrow((3.75, height), feature)
    for feature, output in itertools.product(features, outputs):
        sketch.arrow(feature, output, colour=TRAINED)
    for at, text in (
        ((5.0, 1.53), r"$\vdots$"),
        ((7.9, 1.85), r"$\vdots$"),
        ((2.9, 0.35), "found by evolution"),
    ):
        sketch.text(at, text)
    sketch.text((6.45, 2.8), "$W$", color=TRAINED, fontsize=12)
    sketch.text((6.45, 0.35), "solved by least squares, for each network tried", color=TRAINED)
    return sketch.figure


def subpopulations(_: Sources) -> Figure:
    sketch = Sketch(3.9)
    sketch.box((3.35, 1.0), "", (6.1, 0.95), "white")
    for cell, picked in enumerate((3, 0, 4, 1)):
        x = 1.1 + 1.5 * cell
        sketch.box((x, 2.85), "", (1.1, 1.4), "white")
        sketch.text((x, 3.72), f"subpopulation {cell + 1}", fontsize=9)
        for member in range(5):
            sketch.box((x, 3.35 - 0.25 * member), " ", (0.85, 0.16), TRAINED if member == picked else "white")
        sketch.arrow((x, 2.15), sketch.box((x, 1.0), f"cell {cell + 1}", (0.9, 0.5), PALE), colour=TRAINED)
    sketch.text((3.35, 0.3), "an LSTM, from one member of each")
    score = sketch.box((7.85, 1.0), "Solve the readout,\nand score the network", (1.9, 0.7))
    breed = sketch.box(
        (7.85, 2.85), "Credit its members.\nMutated copies of the\nbest replace the worst", (1.9, 0.95)
    )
    sketch.arrow((6.4, 1.0), score)
    sketch.chain(score, breed)
    sketch.arrow(breed, (6.15, 2.85))
    return sketch.figure


def memory_cell(_: Sources) -> Figure:
    sketch, size = Sketch(3.7), (1.25, 0.55)
    admit, forget, release = (
        sketch.unit(at, "×", 0.16, "white") for at in ((2.6, 2.3), (4.3, 1.45), (6.0, 2.3))
    )
    state, squash = (
        sketch.unit((4.3, 2.3), "$s$", 0.3, PALE, fontsize=12),
        sketch.box((7.1, 2.3), "tanh", (0.7, 0.45)),
    )
    output = sketch.unit((8.3, 2.3), "$c$", 0.3, PALE, fontsize=12)
    sketch.chain(admit, state, release, squash, output)
    sketch.box((0.95, 0.45), "net input", size)
    sketch.route((0.95, 0.73), (0.95, 2.3), (2.44, 2.3))
    for x, name, product in ((2.6, "input", admit), (4.3, "forget", forget), (6.0, "output", release)):
        sketch.arrow(sketch.box((x, 0.45), f"{name} gate\n(sigmoid)", size), product)
    sketch.arrow(state, forget, -0.8)
    sketch.arrow(forget, state, -0.8)
    sketch.text((4.75, 1.7), "the last state", ha="left", color=FAINT, fontsize=9)
    sketch.box((6.3, 3.3), "readout", (1.2, 0.45))
    sketch.route((4.3, 2.6), (4.3, 3.3), (5.7, 3.3), colour=TRAINED)
    sketch.route((8.3, 2.6), (8.3, 3.3), (6.9, 3.3), colour=TRAINED)
    sketch.text((4.2, 3.0), "output peephole", ha="right", color=TRAINED, fontsize=9)
    return sketch.figure
