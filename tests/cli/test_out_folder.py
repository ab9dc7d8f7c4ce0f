"""No command changes a file that evornn did not write."""

import numpy as np
import pytest
from workflows import snakemake

from evornn.cli.main import main
from evornn.cli.out_folder import OutFolder
from evornn.errors import UserError

ARENA = ["arena", "--networks", "esn", "--methods", "random_search", "cma_es", "hs"]


def put(file, text="MINE"):
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_text(text)
    return file


@pytest.mark.parametrize(
    "name", ["runs.csv", "report.html", "work/items/thesis.txt", "work/config.yaml", "work"]
)
@pytest.mark.parametrize("command", ["compare", "arena"])
def test_a_file_of_the_users_is_named_and_kept(command, name, tmp_path):
    np.savetxt(series := tmp_path / "series.csv", np.sin(np.arange(60)))
    mine = put(tmp_path / "out" / name)
    with pytest.raises(SystemExit, match=f"has {name.partition('/')[0]}, which evornn did not write"):
        main([*(ARENA if command == "arena" else ["compare", str(series)]), "--out", str(tmp_path / "out")])
    assert [file for file in (tmp_path / "out").rglob("*") if file.is_file()] == [mine]
    assert mine.read_text() == "MINE"


def test_its_own_files_are_replaced_until_the_user_edits_one(tmp_path):
    notes, out = put(tmp_path / "notes.txt"), OutFolder(tmp_path)
    for content in (b"first", b"second"):
        with out.working():
            out.write({"runs.csv": content, "memory/runs.csv": content})
    assert (tmp_path / "memory/runs.csv").read_bytes() == b"second"
    put(tmp_path / "memory/runs.csv", "second, with my remarks")
    with pytest.raises(UserError, match=r"has memory/runs\.csv, which"):
        out.write({"runs.csv": b"third", "memory/runs.csv": b"third"})
    assert ((tmp_path / "runs.csv").read_bytes(), notes.read_text()) == (b"second", "MINE")


def test_a_result_is_not_overwritten_while_it_is_the_input(tmp_path):
    with (out := OutFolder(tmp_path)).working():
        out.write({"forecast.csv": "\n".join(map(str, np.sin(np.arange(60)))).encode()})
    with pytest.raises(SystemExit, match="The results would overwrite"):
        main(["compare", str(tmp_path / "forecast.csv"), "--out", str(tmp_path)])


def test_the_workflow_keeps_out_of_a_results_folder_of_the_users(tmp_path):
    mine = put(tmp_path / "results/quick/data/saadat2017/lorenz.csv")
    done = snakemake(tmp_path, "results/quick/data/saadat2017/lorenz.csv", check=False)
    assert "holds files that evornn did not write, such as lorenz.csv" in done.stderr
    assert (done.returncode, mine.read_text()) == (1, "MINE")
