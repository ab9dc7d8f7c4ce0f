"""Lets a kernel call the kernels that a NamedTuple has as methods.

A compiled optimiser or objective is a NamedTuple of arrays with `ask` and `tell`, or `evaluate`.
The same loop then runs over it in Python and in machine code, and unlike a function passed
as an argument it can be cached.
"""

from typing import Any

from numba import types
from numba.extending import is_jitted, overload_method

_OPTIONS = {"jit_options": {"forceinline": True, "_nrt": False}, "strict": False}


def is_compiled(state: object, method: str) -> bool:
    return isinstance(state, tuple) and bool(is_jitted(getattr(type(state), method, None)))


@overload_method(types.BaseNamedTuple, "ask", **_OPTIONS)
def _ask(state: Any) -> Any:
    ask = state.instance_class.ask
    return lambda state: ask(state)


@overload_method(types.BaseNamedTuple, "tell", **_OPTIONS)
def _tell(state: Any, losses: Any) -> Any:
    tell = state.instance_class.tell
    return lambda state, losses: tell(state, losses)


@overload_method(types.BaseNamedTuple, "evaluate", **_OPTIONS)
def _evaluate(state: Any, population: Any, losses: Any) -> Any:
    evaluate = state.instance_class.evaluate
    return lambda state, population, losses: evaluate(state, population, losses)
