"""Figures 1 to 5, drawn afresh."""

import itertools

from matplotlib.figure import Figure

from evornn.report.sketch import PALE, TRAINED, Sketch
from evornn.report.sources import Sources
from evornn.report.style import FAINT


def elman_network(_: Sources) -> Figure:
    sketch = Sketch(3.7)
    source, output = sketch.unit((1.7, 2.75), "$x(t)$", 0.3), sketch.unit((7.3, 2.75), "$O(t)$", 0.3)
    heights = (3.15, 2.45, 1.75)
    hidden = [sketch.unit((4.8, y), f"$H_{n + 1}$", fill=PALE) for n, y in enumerate(heights)]
    context = [sketch.unit((x, 0.85), f"$H_{n + 1}$") for n, x in enumerate((1.9, 2.6, 3.3))]
    sketch.box((2.6, 0.85), "", (2.2, 0.75), "white")
    sketch.box((4.8, 2.45), "", (0.75, 2.15), "white")
    for unit in hidden:
        sketch.arrow(source, unit, colour=TRAINED)
        sketch.arrow(unit, output, colour=TRAINED)
    for copy, unit in itertools.product(context, hidden):
        sketch.arrow(copy, unit, colour=TRAINED, linewidth=0.7)
    sketch.route((4.8, 1.37), (4.8, 0.85), (3.7, 0.85), linestyle="--")
    sketch.text((4.9, 0.95), "copied after each step", ha="left", color=FAINT)
    for at, text in (((3.1, 3.17), "$V$"), ((2.55, 1.7), "$U$"), ((6.2, 3.17), "$W$")):
        sketch.text(at, text, color=TRAINED, fontsize=12)
    sketch.text((0.95, 2.75), "input")
    sketch.text((8.1, 2.75), "linear\noutput")
    sketch.text((2.6, 0.27), "context: the hidden state at $t-1$")
    sketch.text((5.3, 1.6), "sigmoid hidden units", ha="left")
    return sketch.figure


def genetic_cycle(_: Sources) -> Figure:
    sketch = Sketch(2.7)
    start = sketch.box((1.0, 2.05), "Draw and score\na population")
    spent = sketch.box((3.2, 2.05), "Budget spent?", fill="white")
    select = sketch.box((5.6, 2.05), "Select parents\nby tournament", fill=PALE)
    recombine = sketch.box((8.0, 2.05), "Recombine", fill=PALE)
    mutate = sketch.box((8.0, 0.65), "Mutate, and score\nthe children", fill=PALE)
    replace = sketch.box((5.6, 0.65), "Replace, keeping\nthe elite", fill=PALE)
    sketch.chain(start, spent, select, recombine, mutate, replace)
    sketch.route((4.85, 0.65), (3.55, 0.65), (3.55, 1.75))
    sketch.box((1.0, 0.65), "Return the best")
    sketch.route((2.85, 1.75), (2.85, 0.65), (1.75, 0.65))
    sketch.text((4.4, 2.2), "no")
    sketch.text((2.62, 1.3), "yes")
    return sketch.figure


def chc_cycle(_: Sources) -> Figure:
    sketch, size = Sketch(3.1), (1.8, 0.7)
    start = sketch.box((1.1, 2.5), "Draw and score\na population", size)
    threshold = sketch.box((3.35, 2.5), "Set the threshold to\nthe mean distance", size)
    mate = sketch.box((5.6, 2.5), "Mate parents farther\napart than it", size, PALE)
    keep = sketch.box((7.85, 2.5), "Keep the best of\nparents and children", size, PALE)
    lower = sketch.box((7.85, 0.7), "If no child was kept,\nlower the threshold", size, PALE)
    zero = sketch.box((5.6, 0.7), "Threshold at zero?", size, "white")
    restart = sketch.box((3.35, 0.7), "Keep the elite,\ndraw the rest afresh", size)
    sketch.chain(start, threshold, mate, keep, lower, zero, restart, threshold)
    sketch.arrow(zero, mate)
    sketch.text((5.8, 1.6), "no")
    sketch.text((4.48, 0.88), "yes")
    return sketch.figure


def encoding(_: Sources) -> Figure:
    sketch = Sketch(3.9)
    source, output = sketch.unit((2.2, 2.5), "$x$"), sketch.unit((6.8, 2.5), "$O$")
    upper, lower = sketch.unit((4.5, 3.1), "$H_1$", fill=PALE), sketch.unit((4.5, 1.9), "$H_2$", fill=PALE)
    for start, end in ((source, upper), (source, lower), (upper, output), (lower, output)):
        sketch.arrow(start, end, colour=TRAINED)
    sketch.arrow(upper, lower, 0.3, TRAINED)
    sketch.arrow(lower, upper, 0.3, TRAINED)
    sketch.arrow((4.35, 3.3), (4.65, 3.3), -2.2, TRAINED)
    sketch.arrow((4.35, 1.7), (4.65, 1.7), 2.2, TRAINED)
    places = {
        "V_1": (3.3, 3.0),
        "V_2": (3.3, 2.0),
        "U_{11}": (4.9, 3.6),
        "U_{12}": (4.92, 2.5),
        "U_{21}": (4.08, 2.5),
        "U_{22}": (4.9, 1.4),
        "W_1": (5.7, 3.0),
        "W_2": (5.7, 2.0),
    }
    for gene, (name, at) in enumerate(places.items()):
        sketch.text(at, f"${name}$", color=TRAINED)
        sketch.box(
            (1.875 + 0.75 * gene, 0.75), f"${name}$", (0.75, 0.45), PALE if name[0] == "U" else "white"
        )
    for x, text in ((2.25, "from the input"), (4.5, "recurrent"), (6.75, "to the output")):
        sketch.text((x, 0.3), text)
    return sketch.figure


def feedback(_: Sources) -> Figure:
    sketch = Sketch(3.1)
    times, networks = ("T-2", "T-1", "T", "T+1", "T+2", "T+3"), []
    for step, (now, then) in enumerate(itertools.pairwise(times)):
        x, fed_back = 1.1 + 1.7 * step, step > 2
        given = rf"$\hat{{x}}_{{{now}}}$" if fed_back else f"$x_{{{now}}}$"
        source = sketch.unit((x, 0.75), given, 0.3, PALE if fed_back else "white")
        networks.append(sketch.box((x, 1.7), "network", (0.95, 0.45)))
        sketch.chain(source, networks[-1], sketch.unit((x, 2.65), rf"$\hat{{x}}_{{{then}}}$", 0.3, PALE))
        if fed_back:
            sketch.route((x - 1.4, 2.65), (x - 0.85, 2.65), (x - 0.85, 0.75), (x - 0.3, 0.75), colour=TRAINED)
    sketch.chain(*networks)
    sketch.text((1.95, 1.85), "state", color=FAINT, fontsize=9)
    sketch.text((2.8, 0.2), "the data, up to the last training year $T$")
    sketch.text((7.05, 0.2), "the network's own forecasts", color=TRAINED)
    return sketch.figure
