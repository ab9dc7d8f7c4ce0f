"""The 500-unit reservoir and RLS on its states, against reservoirpy."""

from collections.abc import Iterator

import numpy as np
from reservoirpy.nodes import RLS, Reservoir
from scipy import sparse
from timing import Row, race, require_agreement

from evornn.networks import esn
from evornn.networks.readout import Regression
from evornn.series import mackey_glass
from evornn.series.embedding import embed
from evornn.training import rls


def rows() -> Iterator[Row]:
    rng = np.random.default_rng(2017)
    values = mackey_glass.generate(mackey_glass.Settings(length=4019, sample_every=10))["x"]
    values += 0.2 * values.std() * rng.standard_normal(len(values))
    inputs, targets = embed(values[:-1], 6, 4), values[19:]
    ours = esn.Reservoir(esn.Settings(input_density=0.05), 4, rng)

    def peer_states() -> np.ndarray:
        return Reservoir(W=sparse.csr_array(ours.weights), Win=ours.input_weights, bias=0.0).run(inputs)

    states = ours.states(inputs)
    require_agreement("reservoir_run, states", np.abs(states - peer_states()).max(), 1e-12)
    yield race("reservoir_run", "reservoirpy", lambda: ours.states(inputs), peer_states)

    training = Regression(np.ascontiguousarray(states[500:3500]), targets[500:3500])

    def our_weights() -> np.ndarray:
        return rls.refine(np.zeros(500), training, rls.Recursion(initial_covariance=100))

    def peer_readout() -> RLS:
        readout = RLS(alpha=1 / 100, fit_bias=False)
        readout.partial_fit(training.states, training.targets[:, None])
        return readout

    difference = np.abs(states[3500:] @ our_weights() - peer_readout().run(states[3500:])[:, 0]).max()
    require_agreement("rls, test predictions", difference, 1e-8)
    yield race("rls", "reservoirpy", our_weights, peer_readout, rounds=3)
