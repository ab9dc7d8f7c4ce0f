"""Lets a kernel call the kernels that a NamedTuple has as methods.

A compiled optimiser, objective, cell or simulator is a NamedTuple of arrays and numbers with methods.
The same loop then runs over it in Python and in machine code, and unlike a function passed
as an argument it can be cached.

A kernel writes `methods.ask(state)` for `state.ask()`. Teaching Numba the second form would hide
any field called `ask` in the NamedTuples of the user's own kernels.
"""

import functools
from collections.abc import Callable
from typing import Any, cast

from numba import typeof
from numba.extending import is_jitted

from evornn.kernels.compilation import overloading


def is_compiled(state: object, method: str) -> bool:
    return isinstance(state, tuple) and bool(is_jitted(getattr(type(state), method, None)))


def bound(state: Any, method: str, *like: Any) -> Callable[..., Any]:
    """The method, for arguments of exactly the types of `like`. Numba would work them out at every call."""
    if not is_compiled(state, method):
        return cast(Callable[..., Any], getattr(state, method))
    return functools.partial(unbound(state, method, *like), state)


def unbound(state: Any, method: str, *like: Any) -> Callable[..., Any]:
    """The same, as a function whose first argument is any state of exactly this one's types."""
    function: Any = getattr(type(state), method)
    return cast(
        Callable[..., Any],
        function.compile(tuple(map(typeof, (state, *like)))) if is_compiled(state, method) else function,
    )


def _caller(name: str) -> Callable[..., Any]:
    def call(state: Any, *arguments: Any) -> Any:
        return getattr(state, name)(*arguments)

    @overloading(call)
    def _compiled(state: Any, *arguments: Any) -> Any:
        method = getattr(state.instance_class, name)
        return lambda state, *arguments: method(state, *arguments)

    return call


ask = _caller("ask")
tell = _caller("tell")
evaluate = _caller("evaluate")
fill_frame = _caller("fill_frame")
backpropagate = _caller("backpropagate")
sum_gradient = _caller("sum_gradient")
frame_parts = _caller("frame_parts")
weight_parts = _caller("weight_parts")
observe = _caller("observe")
act = _caller("act")
