"""`evornn verify`, on the small reference that scripts/store_sample_runs.py makes."""

import json
import os
import platform
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from workflows import designs

from evornn.cli.main import main
from evornn.records import stored, tidy
from evornn.records.record import KEY, run_key
from evornn.reference import checksums, rerun, sample
from evornn.reference.reading import StoredStudy, read_tidy

SAMPLE = Path(__file__).with_name("sample")
STUDIES = [SAMPLE / name for name in stored.read_provenance(SAMPLE)["studies"]]

# A CPU of 2013 for the kernels, and one with no AVX or fused multiply-add for NumPy and the C library.
OTHER_CPU = {
    "NUMBA_CPU_NAME": "haswell",
    "NUMBA_CPU_FEATURES": "+avx2,+fma",
    "NPY_DISABLE_CPU_FEATURES": "X86_V3 X86_V4 AVX512_ICL AVX512_SPR",
    "GLIBC_TUNABLES": "glibc.cpu.hwcaps=-AVX2,-FMA,-FMA4,-AVX512F,-AVX",
}


def keys(study, **where):
    runs = read_tidy(SAMPLE / study, "runs")
    runs = runs[runs[list(where)].eq(list(where.values())).all(axis=1)]
    return [run_key(study, key) for key in runs[list(KEY)].itertuples(index=False)]


def verify(*arguments, reference=SAMPLE):
    main(["verify", "--reference", str(reference), "--cores", "1", *arguments])


def with_errors_times(factor, folder, study, renew_checksum=True):
    file = shutil.copytree(SAMPLE, folder / "reference") / study / "runs.csv"
    runs = tidy.read(file)
    tidy.write(file, runs.assign(mse_test=runs["mse_test"] * factor))
    if renew_checksum:
        provenance = stored.read_provenance(SAMPLE)
        provenance["checksums"][f"{study}/runs.csv"] = checksums.of(file)
        (folder / "reference" / stored.PROVENANCE).write_text(json.dumps(provenance))
    return folder / "reference"


def test_it_trains_the_runs_that_are_named_and_says_how_they_agree(capsys):
    verify("--run", keys("delgado2006", method="gga")[0], "--run", keys("delgado2006", method="rtrl")[0])
    assert capsys.readouterr().out.endswith("2 runs were trained again: 2 agree to the last bit.\n")


def test_it_fails_on_a_changed_file(tmp_path):
    with pytest.raises(SystemExit, match=r"do not match their checksums .*: saadat2017/runs\.csv\.$"):
        verify(reference=with_errors_times(1.01, tmp_path, "saadat2017", renew_checksum=False))


def test_a_run_that_calls_no_lapack_fails_on_its_last_bits_though_the_checksum_is_renewed(tmp_path):
    changed = with_errors_times(1 + 1e-15, tmp_path, "delgado2006")
    with pytest.raises(SystemExit, match="1 of 1 runs differ from the reference"):
        verify("--run", keys("delgado2006", method="gga")[0], reference=changed)


@pytest.mark.parametrize(
    ("study", "method", "factor", "words"),
    [
        ("saadat2017", "ridge", 1 + 5e-5, "within 1e-4"),
        ("saadat2017", "ridge", 1 + 5e-4, None),
        ("schmidhuber2005", "esn", 1.5, "within a factor of 2, being ill-conditioned"),
        ("schmidhuber2005", "esn", 3, None),
    ],
)
def test_a_run_that_calls_lapack_has_its_tolerance_and_no_more(tmp_path, study, method, factor, words):
    changed = with_errors_times(factor, tmp_path, study) / study
    run = read_tidy(changed, "runs").query("method == @method").nlargest(1, "mse_test").to_dict("records")[0]
    agreement = rerun.rerun(changed, run).agreement
    assert (agreement and agreement.words) == words


@pytest.mark.parametrize(
    ("key", "message"),
    [
        ("gdp/paper/madrid", "must have the form study/experiment/protocol/dataset/network/method/seed"),
        ("delgado/gdp/paper/andalucia/elman/gga/2000", "In place of the study delgado, it has delgado2006"),
        ("delgado2006/gdp/paper/andalucia/elman/gga/7", r"In place of the seed 7, it has 2000\.$"),
    ],
)
def test_an_unknown_run_is_refused_with_the_part_that_is_wrong(key, message):
    with pytest.raises(SystemExit, match=message):
        verify("--run", key)


def test_a_sample_covers_every_study_and_many_samples_cover_every_network_and_method():
    samples = [sample.random_runs(STUDIES, 20, seed) for seed in range(60)]
    assert all(len(own) == 20 and {run.folder for run in own[:5]} == set(STUDIES) for own in samples)
    drawn = {(run.folder, run.row["network"], run.row["method"]) for own in samples for run in own}
    runs = {study: read_tidy(study, "runs").query("network != 'none'") for study in STUDIES}
    assert drawn == {(study, row.network, row.method) for study in runs for row in runs[study].itertuples()}


def test_the_small_reference_has_every_network_trainer_and_optimiser_of_the_study():
    def parts(conditions):
        trainers = [(each.network, each.setup.method.trainer) for each in conditions]
        return {part for network, own in trainers for part in ((network, own.name), own.optimiser)}

    for folder in STUDIES:
        runs = read_tidy(folder, "runs").to_dict("records")
        assert parts(map(StoredStudy(folder).condition, runs)) == parts(designs()[folder.name].conditions)


@pytest.mark.slow
@pytest.mark.skipif(platform.machine() != "x86_64", reason="the switches are those of x86-64")
def test_every_run_of_the_small_reference_agrees_as_on_another_cpu():
    named = [f"--run={key}" for study in STUDIES for key in keys(study.name)]
    command = [sys.executable, "-c", "from evornn.cli.main import main; main()", "verify", *named]
    result = subprocess.run(
        [*command, "--reference", SAMPLE], env=os.environ | OTHER_CPU, capture_output=True, text=True
    )
    assert result.returncode == 0, result.stdout + result.stderr
    assert f"{len(named)} runs were trained again" in result.stdout
