"""A Gymnasium environment, as any network meets it."""

import contextlib
import inspect
import math
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from evornn.contracts import Array, Network, Ports
from evornn.errors import UserError
from evornn.extras import extra
from evornn.networks.player import Log
from evornn.tasks.scaling import Scaling
from evornn.tasks.spaces import Space
from evornn.user_code import loading
from evornn.user_code.functions import OwnFunctions

USUAL_LIMIT = 1000
"""The steps of an episode, where the environment sets no limit."""
_STEPS_AT_RANDOM = 500


class Environment:
    starts = np.zeros((1, 1))
    """A start is a seed."""

    def __init__(self, given: Any, limit: int | None = None, own: OwnFunctions | None = None) -> None:
        """`own` is the task that made it, if one did."""
        gymnasium = extra("gymnasium", "An environment")
        if isinstance(given, str):
            with loading.locating_errors(f"gymnasium.make({given!r})", ()):
                given = gymnasium.make(given)
        if not isinstance(given, gymnasium.Env):
            raise UserError(
                f"The environment is a {type(given).__name__}; it must be a gymnasium.Env, or its id."
            )
        self._env = given
        self._scope = own.scope if own else contextlib.nullcontext
        self._files = _users_files(given) | (own.files("environment") if own else set())
        self._kind = type(given.unwrapped)
        self.name = self._kind.__name__
        self.observations = Space.of(
            getattr(given, "observation_space", None), f"{self.name}.observation_space"
        )
        self.actions = Space.of(getattr(given, "action_space", None), f"{self.name}.action_space")
        self.ports = Ports(self.observations.width, (self.actions.width,))
        self.limit: int = limit or getattr(given.spec, "max_episode_steps", None) or USUAL_LIMIT
        self.goal: float | None = getattr(given.spec, "reward_threshold", None)

    def rewards(self, act: Callable[[Array], Array], seed: int) -> list[float]:
        """Of one episode. `act` takes the encoded observation, and gives a network's outputs."""
        rewards: list[float] = []
        with self._located("reset"):
            observation, _ = self._env.reset(seed=seed)
        has_ended = False
        while not has_ended and len(rewards) < self.limit:
            action = self.actions.action(act(self._encoded(observation)))
            with self._located("step"):
                observation, reward, is_over, is_cut_short, _ = self._env.step(action)
                rewards.append(float(reward))
                has_ended = bool(is_over or is_cut_short)
        if not math.isfinite(sum(rewards)):
            raise UserError(f"{self.name}.step gave a reward that is not finite{self._place()}.")
        return rewards

    def at_random(self, rng: np.random.Generator) -> tuple[Scaling, float]:
        """Under random actions: what standardises the observations, and the usual size of a reward."""
        seen: list[Array] = []

        def act(observation: Array) -> Array:
            seen.append(observation)
            return rng.uniform(-1, 1, self.actions.width)

        rewards: list[float] = []
        while len(seen) < _STEPS_AT_RANDOM:
            rewards += self.rewards(act, int(rng.integers(2**31)))
        as_it_is = Scaling.unchanged(self.ports.inputs)
        scaling = as_it_is if self.observations.choices else Scaling.of_columns(np.array(seen))
        return scaling, float(np.abs(rewards).mean()) or 1.0

    def _encoded(self, observation: Any) -> Array:
        try:
            return self.observations.encoded(observation)
        except UserError as error:
            raise UserError(f"{self.name}: {str(error).rstrip('.')}{self._place()}.") from None

    @contextlib.contextmanager
    def _located(self, method: str) -> Iterator[None]:
        function = getattr(self._kind, method)
        with self._scope(), loading.locating_errors(f"{self.name}.{method}", self._files, otherwise=function):
            yield

    def _place(self) -> str:
        return loading.place_of(self._kind.step)


def _users_files(env: Any) -> set[str]:
    """Of the environment and its wrappers. Gymnasium's own frames would hide the user's line."""
    kinds = [type(env)]
    while env := getattr(env, "env", None):
        kinds.append(type(env))
    methods = (
        method
        for kind in kinds
        if not kind.__module__.startswith("gymnasium")
        for method in vars(kind).values()
    )
    return {method.__code__.co_filename for method in methods if inspect.isfunction(method)}


class EnvironmentPlayer:
    """Plays as `networks.player.Player` does, an episode at a time."""

    def __init__(self, network: Network, environment: Environment, scaling: Scaling) -> None:
        self._network = network
        self._environment = environment
        self._scaling = scaling

    def play(
        self, population: Array, starts: Array, limit: int, log: Log | None = None
    ) -> tuple[Array, Array]:
        returns, lengths = np.empty((2, len(population), len(starts)))
        for member, weights in enumerate(population):
            model = self._network.model(weights)
            for place, (seed,) in enumerate(starts):
                rewards = self._episode(model, int(seed), log, member * len(starts) + place)
                returns[member, place] = sum(rewards)
                lengths[member, place] = len(rewards)
        return returns, lengths.astype(int)

    def _episode(self, model: Any, seed: int, log: Log | None, episode: int) -> list[float]:
        state = model.rest()
        steps = iter(range(self._environment.limit))

        def act(observation: Array) -> Array:
            inputs = self._scaling.scaled(observation)
            outputs = model.step(state, inputs)
            if log:
                t = next(steps)
                log.observations[t, :, episode] = inputs
                log.actions[t, :, episode] += outputs
                return log.actions[t, :, episode]
            return np.asarray(outputs)

        rewards = self._environment.rewards(act, seed)
        if log:
            log.rewards[: len(rewards), 0, episode] = rewards
        return rewards
