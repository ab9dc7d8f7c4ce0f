"""Figures 1 and 2, drawn afresh."""

import math

from matplotlib.figure import Figure

from evornn.report.sketch import PALE, TRAINED, Sketch
from evornn.report.sources import Sources

_LINKS = ((0, 1), (1, 7), (2, 1), (3, 2), (7, 3), (3, 4), (5, 4), (7, 5), (5, 6), (6, 0), (0, 7), (4, 7))


def echo_state_network(_: Sources) -> Figure:
    sketch = Sketch(3.7)
    sketch.box((4.5, 2.05), "", (3.1, 2.9), "white")
    turns = [2 * math.pi * unit / 7 + 0.45 for unit in range(7)]
    units = [
        sketch.unit((4.5 + 1.15 * math.cos(turn), 2.05 + 1.1 * math.sin(turn)), radius=0.15) for turn in turns
    ]
    units.append(sketch.unit((4.45, 2.35), radius=0.15))
    for start, end in _LINKS:
        sketch.arrow(units[start], units[end], 0.12)
    for height, name, targets in ((2.8, "$u_1$", (2,)), (2.05, "$u_2$", (2, 3)), (1.3, "$u_K$", (3, 4))):
        source = sketch.unit((1.2, height), name)
        for target in targets:
            sketch.arrow(source, units[target])
    output = sketch.unit((7.9, 2.05), "$y$", fill=PALE)
    for unit in (0, 1, 5, 6, 7):
        sketch.arrow(units[unit], output, colour=TRAINED, linestyle=(0, (3, 2)))
    sketch.text((2.2, 3.1), "$W^{in}$", fontsize=12)
    sketch.text((3.25, 0.85), "$W$", fontsize=12)
    sketch.text((6.85, 2.75), "$W^{out}$", color=TRAINED, fontsize=12)
    for x, text in ((1.2, "K inputs"), (4.5, "reservoir of N tanh units"), (7.9, "linear output")):
        sketch.text((x, 0.3), text)
    return sketch.figure


def harmony_search(_: Sources) -> Figure:
    sketch, size = Sketch(3.9), (1.8, 0.65)
    fill = sketch.box((1.05, 3.1), "Fill the memory with\nrandom readouts", size)
    sketch.box((5.6, 2.55), "", (6.55, 2.35), "white")
    sketch.text((2.45, 1.55), "for each weight", ha="left", style="italic")
    choose = sketch.box((3.35, 3.1), "Use the memory?\n(the memory rate)", size, "white")
    recall = sketch.box((5.6, 3.1), "Take it from a\nrandom member", size, PALE)
    pitch = sketch.box((7.85, 3.1), "At the pitch rate, step\nwithin the bandwidth", size, PALE)
    draw = sketch.box((5.6, 1.95), "Draw it afresh", size, PALE)
    new = sketch.box((7.85, 1.95), "The new weight", size, PALE)
    keep = sketch.box((7.85, 0.6), "If it beats the worst\nmember, replace that", size)
    spent = sketch.box((3.35, 0.6), "Budget spent?", size, "white")
    sketch.chain(
        fill, choose, recall, pitch, new, keep, spent, sketch.box((1.05, 0.6), "Return the best", size)
    )
    sketch.route((3.35, 2.77), (3.35, 1.95), (4.7, 1.95))
    sketch.arrow(draw, new)
    sketch.arrow(spent, (3.35, 1.37))
    for at, text in (((4.47, 3.27), "yes"), ((3.53, 2.4), "no"), ((2.22, 0.77), "yes"), ((3.53, 1.13), "no")):
        sketch.text(at, text)
    return sketch.figure
