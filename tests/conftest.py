import gc
import os

# Tests run side by side, and a second BLAS thread only slows them.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import numpy as np
import pytest
from hypothesis import settings
from workflows import SMALL, SMALL_TARGETS, snakemake

gc.set_threshold(200_000)  # imports and Numba's compiler make many objects and little garbage
settings.register_profile("seeded", derandomize=True, max_examples=40, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """The tests that share a build go to one worker, which starts on them at once."""
    for item in items:
        for build in {"small", "quick"}.intersection(item.fixturenames):
            item.add_marker(pytest.mark.xdist_group(build))
        if "quick" in item.fixturenames:
            item.add_marker(pytest.mark.slow)
    items.sort(key=lambda item: {"small", "quick"}.isdisjoint(item.fixturenames))


@pytest.fixture
def rng():
    return np.random.default_rng(2006)


@pytest.fixture(scope="session")
def small(tmp_path_factory):
    """The folder of a small build, from the series to a table and a figure."""
    folder = tmp_path_factory.mktemp("small build")
    snakemake(folder, *SMALL_TARGETS, overrides=SMALL)
    return folder


@pytest.fixture(scope="session")
def quick(tmp_path_factory):
    """The README's first command, run once: its folder, and what it printed."""
    folder = tmp_path_factory.mktemp("quick scale")
    return folder, snakemake(folder, "--config", "scale=quick", "--max-jobs-per-timespan=1000/5s")
