import shutil

import pytest
import yaml
from workflows import ROOT, designs

from evornn.errors import UserError
from evornn.experiment.config import Config
from evornn.experiment.design import load_designs
from evornn.fitting import ranges


@pytest.mark.parametrize(
    ("override", "message"),
    [
        ("scale: huge", "scale is 'huge'; it must be one of quick, full, wide"),
        ("delgado2006: {multiverse: {confirm: [{scaling: log_growth}]}}", "it must be a plain alternative"),
        (
            "schmidhuber2005: {methods: {mine: {like: evolino, suits: [peephole_lstm]}}}",
            "mine.suits is 'peephole_lstm'; it must be among",
        ),
        ("cluster: {most_minutes: 0}", "cluster.most_minutes is 0"),
        ("{scale: rebuilt, lim2019: {seeds: 3}}", "lim2019 cannot be changed at the scale rebuilt"),
        ("delgado206: {}", "delgado206 is not a known key. Did you mean delgado2006?"),
        ("delgado2006: {seedz: 3}", "delgado2006.seedz is not a known key. Did you mean seeds?"),
        ("delgado2006: {seeds: 0}", "delgado2006.seeds is 0; it must be greater than or equal to 1"),
        ("delgado2006: {seeds: true}", "delgado2006.seeds is True"),
        ("delgado2006: {seeds: 2.5}", "delgado2006.seeds is 2.5"),
        ("delgado2006: 3", "delgado2006 is 3; it must be a section"),
        ("delgado2006: {task: {scaling: log}}", "delgado2006.task.scaling is 'log'"),
        ("delgado2006: {task: {test_years: 9}}", "has 15 values, but delgado2006.task needs 20"),
        (
            "delgado2006: {networks: {elman: {hiden: 3}}}",
            "elman.hiden is not a known key. Did you mean hidden?",
        ),
        ("delgado2006: {networks: {elmann: {}}}", "networks.elmann is not a known key. Did you mean elman?"),
        ("delgado2006: {methods: {gaa: {budget: 5}}}", "delgado2006.methods.gaa names no trainer"),
        ("delgado2006: {methods: {gga: {bound: .nan}}}", "delgado2006.methods.gga.bound is nan"),
        (
            "delgado2006: {methods: {gga: {optimiser: {name: gaa}}}}",
            "gga.optimiser.name is 'gaa'; it must be one of",
        ),
        (
            "delgado2006: {methods: {gga: {optimiser: {elit: 1}}}}",
            "gga.optimiser.elit is not a known key. Did you mean elite?",
        ),
        ("delgado2006: {methods: {chc: {optimiser: {population: 1}}}}", "chc.optimiser.population is 1"),
        ("delgado2006: {methods: {rtrl: {budget: 10}}}", "rtrl: 500 epochs need a budget of at least 1501"),
        (
            "delgado2006: {methods: {gga: {bound: {between: [2, 1]}}}}",
            "gga.bound: a range must go from low to high",
        ),
        ("delgado2006: {methods: {gga: {bound: {between: [-1, 1]}}}}", "gga.bound is -1.0"),
        (
            "delgado2006: {series: {gdp: {first_year: 1900}}}",
            "gdp.first_year is 1900; the table covers 1986 to 2022",
        ),
        ("delgado2006: {series: {gdp: {datasets: [paris]}}}", "gdp.datasets is ['paris']"),
        ("delgado2006: {experiments: {gdp: {only: [gag]}}}", "experiments.gdp.only is 'gag'"),
        ("delgado2006: {sensitivity: {choices: [colour]}}", "sensitivity.choices is 'colour'"),
    ],
)
def test_a_fault_gets_one_line_that_names_it(override, message):
    with pytest.raises(UserError) as raised:
        load_designs(config := Config(ROOT, yaml.safe_load(override)), config.scale)
    assert message in str(raised.value)
    assert "\n" not in str(raised.value)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("scale: full\nscale: quick\n", "line 2: scale is given twice"),
        ("a: [1\n", "config.yaml, line 2"),
        ("", "must hold"),
    ],
)
def test_a_broken_file_gets_one_line(tmp_path, text, message):
    shutil.copytree(ROOT / "workflow", tmp_path / "workflow")
    (tmp_path / "config.yaml").write_text(text)
    with pytest.raises(UserError, match=message):
        Config(tmp_path, {})


def test_numbers_that_arrive_as_strings_are_numbers():
    def conditions(seeds, rate):
        design = designs(delgado2006={"seeds": seeds, "methods": {"rtrl": {"learning_rate": rate}}})[
            "delgado2006"
        ]
        return [each.dump() for each in design.conditions]

    assert conditions("30", "1e-3") == conditions(30, 0.001)


def test_an_override_wins_over_the_scale():
    design = designs("quick", delgado2006={"seeds": 2})["delgado2006"]
    assert {each.seeds for each in design.conditions} == {range(1000, 1002)}


def test_trials_try_each_part_of_each_range_once(rng):
    spans = {("a",): ranges.Range(between=(0, 10)), ("b", "c"): ranges.Range(log_between=(1, 1e10))}
    trials = ranges.draw_trials(spans, 10, "trials")
    assert sorted(int(trial["a",]) for trial in trials) == list(range(10))
    assert sorted(len(str(int(trial["b", "c"]))) for trial in trials) == list(range(1, 11))
