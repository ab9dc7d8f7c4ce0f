"""A user's optimiser: the conformance test."""

import pytest
from workflows import EXAMPLES

import evornn
from evornn.cli.main import main

CLIMBER = (EXAMPLES / "hill_climber.py").read_text()


@pytest.mark.parametrize("file", ["hill_climber.py", "separable_cma.py"])
def test_the_examples_keep_the_contract(file, capsys):
    main(["check", str(EXAMPLES / file)])
    assert capsys.readouterr().out.endswith("keeps the contract.\n")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (
            "return self.candidates",
            "return self.candidates[0]",
            r"ask\(\) gave shape \(6,\); it must be \(n, 6\)",
        ),
        ("return self.candidates", "return", r"ask\(\) gave nothing"),
        ('"tries": 8', '"tries": len', "defaults may hold only numbers"),
        ("return self.candidates", "return [[1], [1, 2]]", "must give an array of numbers"),
        ("np.clip(self.best + steps, *self.bounds)", "self.best + steps", "outside the bounds"),
        ("self.rng.standard_normal", "np.random.standard_normal", "from rng alone"),
        ("        improved =", "        losses = -losses\n        improved =", "It must minimise"),
        (
            "self.step *= 1.1 if improved else 0.9",
            "self.best = self.best + 0 * losses.max()",
            "some losses are infinite: .* gave NaN",
        ),
        ("steps, *self.bounds)", "steps, *self.bounds).astype(np.float32)", "outside the bounds"),
        (
            "= problem.bounds, rng",
            "= problem.bounds, rng\n        assert not problem.blocks",
            "With problem.blocks",
        ),
        ("def tell", "def learn", "has no method tell"),
        ("def ask", "def propose", "no class with the methods ask and tell"),
        (
            "problem, settings, rng)",
            "problem, rng)",
            r"must be made as HillClimber\(problem, settings, rng\)",
        ),
        ('settings["tries"]', 'settings["trys"]', r"raised KeyError: 'trys' \(mine.py, line 11\)"),
        ("len(self.best))", "6)", r"In 150 dimensions: HillClimber.ask\(\) raised ValueError"),
        ("import numpy as np", "import numpy as", "Importing mine.py raised SyntaxError"),
        ("[0.01, 1]", "[1, 0.01]", "HillClimber.step: a range must go from low to high"),
        (
            "class HillClimber:",
            "class Other:\n    ask = 1\n\n\nclass HillClimber:",
            "has 2 classes with ask. Name one",
        ),
    ],
)
def test_a_class_that_breaks_the_contract_is_told_how(tmp_path, old, new, message):
    assert old in CLIMBER
    (tmp_path / "mine.py").write_text(CLIMBER.replace(old, new))
    with pytest.raises(evornn.UserError, match=message):
        evornn.check_optimiser(tmp_path / "mine.py")


def test_a_subclass_with_numpy_defaults_is_found_and_an_edit_is_seen(tmp_path):
    child = (
        f"{CLIMBER}\n\nclass Child(HillClimber):\n    defaults = "
        f"{{'step': np.float32(0.5), 'tries': np.int64(4)}}\n"
    )
    (file := tmp_path / "mine.py").write_text(child.replace("'tries'", "'trys'"))
    with pytest.raises(evornn.UserError, match=r"Child\(problem, settings, rng\) raised KeyError"):
        evornn.check_optimiser(file)
    file.write_text(child)
    evornn.check_optimiser(file)
