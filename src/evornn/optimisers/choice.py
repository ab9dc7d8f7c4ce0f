"""How settings name an optimiser."""

from functools import cached_property
from typing import Any

import numpy as np
from pydantic import BaseModel, ConfigDict, Field, field_validator, model_validator

from evornn import plugins
from evornn.optimisers import own
from evornn.optimisers.contract import Optimiser, Problem
from evornn.user_code import loading


class OptimiserChoice(BaseModel):
    """`{name: chc, ...}` for a module of `evornn.optimisers`, or `{file: mine.py, ...}`, with settings."""

    model_config = ConfigDict(extra="allow", frozen=True)

    name: str | None = Field(default=None, exclude_if=lambda name: name is None)
    file: str | None = Field(default=None, exclude_if=lambda file: file is None)

    @field_validator("name")
    @classmethod
    def _must_exist(cls, name: str) -> str:
        plugins.load("optimisers", name)
        return name

    @model_validator(mode="after")
    def _fill_in_defaults(self) -> "OptimiserChoice":
        if (self.name is None) == (self.file is None):
            raise ValueError("it needs either the name of one of ours or the file of your own")
        if self.name and self.model_extra is not None:
            self.model_extra.update(self._settings)
        return self

    @cached_property
    def _settings(self) -> Any:
        return plugins.load("optimisers", self.name).Settings(**self.model_extra or {})

    @property
    def kind(self) -> Any:
        if self.file:
            return own.load(self.file)
        module = plugins.load("optimisers", self.name)
        classes = (member for member in vars(module).values() if isinstance(member, type))
        defined = (kind for kind in classes if kind.__module__ == module.__name__)
        return next(kind for kind in defined if hasattr(kind, "ask") and not issubclass(kind, tuple))

    def create(self, problem: Problem, rng: np.random.Generator) -> Optimiser | own.OwnFunction:
        kind = self.kind
        if self.file:
            wrapper = own.OwnClass if isinstance(kind, type) else own.OwnFunction
            return wrapper(kind, problem, dict(self.model_extra or {}), rng, loading.scope_of(self.file))
        optimiser: Optimiser = kind(problem, self._settings, rng)
        return optimiser
