"""Our PPO against sb3-contrib's RecurrentPPO: the simulator steps to balance one pole without velocities.

It needs sb3-contrib, which is no peer of the other benchmarks, and writes recurrent_ppo.csv beside itself.
Both sides are tried with no noise after each batch, free of charge, and stop once they last the episode.
"""

from pathlib import Path
from typing import Any

import gymnasium
import numpy as np
import pandas as pd
import torch
from sb3_contrib import RecurrentPPO
from stable_baselines3.common.env_util import make_vec_env
from stable_baselines3.common.vec_env import VecNormalize

from evornn.experiment.config import Config
from evornn.experiment.design import load_designs
from evornn.experiment.runner import Runner
from evornn.experiment.trials import Trials
from evornn.kernels import methods
from evornn.kernels.blocks import block
from evornn.kernels.compilation import kernel
from evornn.kernels.vector import rows
from evornn.location import WORKFLOW
from evornn.simulators.cart_poles import CartPoles, Shape

SEEDS, STEPS, BUDGET = 11, 1000, 40_000
# From memory, these are RL Zoo's settings for CartPoleNoVel-v1, a like task with a choice of two forces.
ZOO = {"n_steps": 32, "batch_size": 256, "gae_lambda": 0.8, "gamma": 0.98, "n_epochs": 20}
ZOO_POLICY = {
    "ortho_init": False,
    "activation_fn": torch.nn.ReLU,
    "lstm_hidden_size": 64,
    "net_arch": {"pi": [64], "vf": [64]},
    "log_std_init": -1,
}
_ENVIRONMENTS = 8


@kernel
def _step(simulator: Any, room: Any) -> None:
    """The rows are the state, the action, the observation, and whether the pole is up."""
    rows(room)[7] = methods.act(simulator, rows(room), rows(room) + 4)[1]
    methods.observe(simulator, rows(room), rows(room) + 5)


class OnePole(gymnasium.Env):
    observation_space = gymnasium.spaces.Box(-np.inf, np.inf, (2,))
    action_space = gymnasium.spaces.Box(-3, 3, (1,))
    _simulator = CartPoles(Shape(1))

    def reset(self, **_: Any) -> Any:
        self._room = block(8, dtype=np.float32)
        self._room[:4] = self._simulator.starts.T
        self._steps = 0
        return np.float32(self._room[:4:2, 0] / [2.4, 0.52]), {}

    def step(self, action: Any) -> Any:
        self._room[4] = action[0]
        _step(self._simulator, self._room)
        self._steps += 1
        is_up = bool(self._room[7, 0])
        return self._room[5:7, 0].copy(), float(is_up), not is_up, self._steps == STEPS, {}


def _balances(model: RecurrentPPO, scaling: VecNormalize) -> bool:
    pole, state = OnePole(), None
    seen = pole.reset()[0]
    for _ in range(STEPS):
        action, state = model.predict(scaling.normalize_obs(seen), state, deterministic=True)
        seen, _, has_fallen, *_ = pole.step(action)
        if has_fallen:
            return False
    return True


def theirs(seed: int) -> dict[str, Any]:
    poles = VecNormalize(make_vec_env(OnePole, _ENVIRONMENTS, seed), gamma=ZOO["gamma"])
    model = RecurrentPPO("MlpLstmPolicy", poles, 1e-3, **ZOO, policy_kwargs=ZOO_POLICY, seed=seed)
    solved = False
    while not solved and model.num_timesteps < BUDGET:
        model.learn(_ENVIRONMENTS * ZOO["n_steps"], reset_num_timesteps=False)
        solved = _balances(model, poles)
    return {"trainer": "RecurrentPPO", "seed": seed, "steps": model.num_timesteps, "solved": solved}


def ours(place: int) -> dict[str, Any]:
    """As the arena tunes and runs it."""
    design = load_designs(
        Config(WORKFLOW, {"arena": {"first_seed": 0, "tuning": {"first_search": 0}}}), "full"
    )
    wanted = {"experiment": "control", "protocol": "fair", "series": "one_pole", "method": "ppo"}
    (condition,) = (each for each in design["arena"].conditions if wanted.items() <= each.names.items())
    runner = Runner(condition, {"lag": np.array([STEPS])})
    trials = Trials(runner.trials(place, range(condition.searches.trials)))
    record = runner.run(trials.setup(condition, "one_pole", place), "one_pole", place)
    return {"trainer": "ours", "seed": place, "steps": record.evaluations, "solved": record.status == "ok"}


def main() -> None:
    torch.set_num_threads(1)
    table = pd.DataFrame(run(seed) for run in (ours, theirs) for seed in range(SEEDS))
    table.to_csv(Path(__file__).with_suffix(".csv"), index=False)
    medians = table.groupby("trainer")["steps"].median()
    print(table, f"Ours needs {medians['ours'] / medians['RecurrentPPO']:.2f} times the steps.", sep="\n")


if __name__ == "__main__":
    main()
