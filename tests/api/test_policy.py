"""Learning from the reward of a Gymnasium environment."""

import gymnasium
import numpy as np
import pytest
from gymnasium import spaces
from workflows import ROOT

import evornn
from evornn import RecurrentPolicy, UserError
from evornn.fitting.by_name import method_of
from evornn.fitting.component import Component
from evornn.fitting.method import Method
from evornn.fitting.train import Seed, train
from evornn.tasks.environment import Environment
from evornn.tasks.environment_episodes import EnvironmentEpisodes
from evornn.tasks.spaces import Space
from evornn.training import ppo

GRU = ROOT / "docs/examples/gru.py"


class Recall(gymnasium.Env):
    """It shows 5 or 6, and then 7. The answer is the first, as a choice from 10 on."""

    observation_space = spaces.Discrete(3, start=5)
    action_space = spaces.Discrete(2, start=10)
    steps = 0

    def reset(self, seed=None, options=None):
        super().reset(seed=seed)
        self.cue, self.time = int(self.np_random.integers(2)), 0
        return 5 + self.cue, {}

    def step(self, action):
        assert self.action_space.contains(action)
        self.time += 1
        self.steps += 1
        return 7, float(self.time == 2 and action == 10 + self.cue), self.time == 2, False, {}


class Follow(gymnasium.Env):
    """The action should be 100 more than the observation. It never ends, and every reward is negative."""

    observation_space = spaces.Box(-np.inf, np.inf, (1, 2))
    action_space = spaces.Box(90, 110, (2,))

    def reset(self, seed=None, options=None):
        super().reset(seed=seed)
        self.seen = self.np_random.uniform(-5, 5, (1, 2))
        return self.seen, {}

    def step(self, action):
        assert self.action_space.contains(action)
        reward = -np.square(action - 100 - self.seen).mean()
        self.seen = self.np_random.uniform(-5, 5, (1, 2))
        return self.seen, reward, False, False, {}


@pytest.mark.parametrize(
    ("network", "trainer"),
    [
        ("lstm", "cma_es"),
        ("elman", "chc"),
        ("esn", "de"),
        (GRU, "elitist"),
        ("lstm", ROOT / "docs/examples/hill_climber.py"),
    ],
    ids=lambda each: getattr(each, "stem", each),
)
def test_any_network_and_search_learn_to_recall_and_stop_at_the_goal(network, trainer):
    env = Recall()
    policy = RecurrentPolicy(network, trainer, goal=1, episodes=4).fit(env)
    assert policy.is_solved_
    assert policy.loss_curve_[-1] == -1
    assert env.steps - policy.loss_curve_passes_[-1] == 500  # every step is charged, but for those at random
    assert policy.score(env) == 1


def test_a_policy_acts_in_a_box_without_a_goal_and_outlasts_a_file(tmp_path):
    policy = RecurrentPolicy(
        network_settings={"hidden": 2}, trainer_settings={"budget": 20000}, most_steps=10
    )
    policy.fit(Follow()).save(tmp_path / "policy.json")
    loaded = evornn.load(tmp_path / "policy.json")
    assert not loaded.is_solved_
    assert loaded.score(Follow()) == policy.score(Follow()) > -0.2 * 10 * 100 / 12  # a constant has the whole
    np.testing.assert_allclose(loaded.stream().step([[3, -3]]), [103, 97], atol=2)
    with pytest.raises(UserError, match="2 finite numbers"):
        loaded.stream().step([1])
    with pytest.raises(UserError, match="other spaces"):
        loaded.score(Recall())


def test_a_budget_below_one_generation_gives_the_best_candidate_that_it_paid_for():
    class Brief(Follow):
        """The larger the second action, the sooner it ends and the less it pays."""

        def step(self, action):
            return self.seen, float(action[1] < 104) - action[1] / 1000, action[1] > 104, False, {}

    asked = []

    def three(objective, problem, settings, rng):
        asked.append(np.zeros((3, problem.dimension)))
        asked[-1][:, -1] = 1, 0.5, 0  # the last output's bias, so each is better than the one before
        objective(asked[-1])

    policy = RecurrentPolicy("lstm", three, trainer_settings={"budget": 50}, most_steps=100).fit(Brief())
    np.testing.assert_allclose(policy.stream().step([[0, 0]]), [100, 105])
    assert len(asked) == 1


def test_tuning_keeps_the_run_that_was_quickest():
    policy = RecurrentPolicy(goal=1, trials=3, trainer_settings={"budget": 4000}).fit(Recall())
    assert policy.trials_["loss"][0] == policy.trials_["loss"].min() == policy.loss_curve_passes_[-1]


@pytest.mark.parametrize("network", ["lstm", GRU], ids=["lstm", "cell"])
@pytest.mark.parametrize(("env", "limit", "goal"), [(Recall, None, 1), (Follow, 5, -10)])
def test_the_gradient_rival_learns_in_both_kinds_of_space(network, env, limit, goal, rng):
    settings = ppo.Settings(budget=40000, learning_rate=0.02, discount=0.5 if limit else 0.99)
    method = Method(method_of(network, "cma_es")[1].network, Component(ppo, settings))
    task = EnvironmentEpisodes(Environment(env(), limit), rng, 1, goal)
    score = task.score(train(method, task, Seed.of(0)).model)
    assert score.solved
    assert score.metrics["mean_return"] >= goal - 0.5 * abs(min(goal, 0))


def test_outputs_span_a_box_and_are_clipped_to_a_lone_bound():
    box = spaces.Box(np.array([0, 0, -np.inf], np.float32), np.array([4, np.inf, np.inf], np.float32))
    space = Space.of(box, "it")
    assert space.action(np.array([0.5, -3, -3])).tolist() == [3, 0, -3]
    assert Space.of(spaces.Box(0, 4, (1,), int), "it").action(np.array([0.4])).tolist() == [3]


@pytest.mark.parametrize(
    ("changes", "parameters", "message"),
    [
        (
            {"step": lambda self, action: 1 / 0},
            {},
            r"Broken.step raised ZeroDivisionError.*test_policy.py, line",
        ),
        (
            {"step": lambda self, action: (7, 0, True, {})},
            {},
            r"Broken.step raised ValueError: not enough values.*test_policy.py, line",
        ),
        (
            {"step": lambda self, action: (7, np.nan, True, False, {})},
            {},
            r"not finite \(test_policy.py, line",
        ),
        ({"reset": lambda self, seed: (9, {})}, {}, "observation is 9; it must be one of 3"),
        ({"action_space": spaces.MultiBinary(2)}, {}, "Broken.action_space is MultiBinary"),
        ({}, {"trainer": "adam"}, "adam needs targets"),
        ({}, {"network": "evolino_lstm"}, "a reward gives none"),
        ({}, {"goal": "high"}, "goal is 'high'"),
        ({}, {"trainer_settings": {"budget": 1}}, "of 1 steps trains nothing.*took 2 to try"),
    ],
)
def test_a_bad_environment_or_method_is_named(changes, parameters, message):
    with pytest.raises(UserError, match=message):
        RecurrentPolicy(**parameters).fit(type("Broken", (Recall,), changes)())


@pytest.mark.parametrize(
    ("env", "message"), [("CartPoll-v1", "Did you mean"), (Recall, "gymnasium.Env, or its id")]
)
def test_what_is_no_environment_is_named(env, message):
    with pytest.raises(UserError, match=message):
        RecurrentPolicy().fit(env)
