"""Rank your optimiser among ours. Only yours is run."""

import argparse
from pathlib import Path

import pandas as pd

from evornn.cli import launch
from evornn.cli.own_optimisers import add_optimiser_argument, checked_optimisers
from evornn.experiment.layers import own_method
from evornn.location import WORKFLOW
from evornn.records import tidy
from evornn.records.atomic import write_atomically
from evornn.reference.reading import read_tidy
from evornn.report import stored
from evornn.report.catalogue import load_study
from evornn.report.formats import cell
from evornn.report.sources import Sources


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_optimiser_argument(parser)
    launch.add_arguments(parser, Path("arena"))


def run(given: argparse.Namespace) -> None:
    from evornn.studies.arena import tables  # slow to import

    reference = stored.folder()
    config = stored.read_provenance(reference)["config"]["arena"]
    mine = checked_optimisers(given, config["methods"])
    runs = read_tidy(reference / "arena", "runs").query("experiment == 'main' and protocol == 'fair'")
    with launch.working_in(work := given.out / "work"):
        if mine:
            config["methods"] |= {name: own_method(file) for name, file in mine.items()}
            config["experiments"] = dict.fromkeys(config["experiments"]) | {
                "main": config["experiments"]["main"] | {"only": list(mine), "placebo": None}
            }
            target = "results/full/arena/runs.csv"
            if not launch.run_study(work, "arena", config, [target], given):
                return
            runs = pd.concat([runs, tidy.read(work / target)], ignore_index=True)
        sources = Sources("arena", {})
        sources.runs = runs
        ranking = tables.ranking(sources)
        write_atomically(given.out / "runs.csv", runs.to_csv(index=False))
        write_atomically(given.out / "ranking.csv", ranking.to_csv(index=False))
        write_atomically(given.out / "networks.csv", tables.by_network(sources).to_csv(index=False))
        write_atomically(given.out / "ranks.png", _draw_ranks(given.out / "runs.csv", work))
    print(ranking.map(cell).rename(columns=lambda name: name.replace("_", " ")).to_string(index=False))
    for name in mine:
        print(tables.standing(sources, name))
    print(f"The tables and the diagram: {given.out.resolve()}")


def _draw_ranks(runs: Path, work: Path) -> bytes:
    from evornn.report.notebooks import execute  # slow to import

    notebook = WORKFLOW / load_study("arena").items["search_ranks"].notebook("arena", "search_ranks")
    execute(notebook, {"runs_file": str(runs), "output": str(work / "ranks")}, work / "ranks.ipynb")
    return (work / "ranks.png").read_bytes()
