"""Lets a kernel call the kernels that a NamedTuple has as methods.

A compiled optimiser, objective or cell is a NamedTuple of arrays and numbers with methods.
The same loop then runs over it in Python and in machine code, and unlike a function passed
as an argument it can be cached.
"""

import functools
from collections.abc import Callable
from typing import Any, cast

from numba import typeof, types
from numba.extending import is_jitted, overload_method

_OPTIONS = {"jit_options": {"forceinline": True, "_nrt": False}, "strict": False}
_METHODS = (
    "ask",
    "tell",
    "evaluate",
    "fill_frame",
    "backpropagate",
    "sum_gradient",
    "frame_parts",
    "weight_parts",
)
"""Inside kernels, these names hide any NamedTuple's fields of the same name."""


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


def _register(name: str) -> None:
    @overload_method(types.BaseNamedTuple, name, **_OPTIONS)
    def _call(state: Any, *arguments: Any) -> Any:
        method = getattr(state.instance_class, name)
        return lambda state, *arguments: method(state, *arguments)


for _name in _METHODS:
    _register(_name)
