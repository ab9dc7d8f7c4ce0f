"""Sizes that are compiled into a kernel, so that its short loops unroll. Each set of values compiles anew."""

import dataclasses
import functools
from typing import Any

from numba import types
from numba.extending import NativeValue, lower_getattr_generic, models, register_model, unbox

from evornn.kernels.numba_internals import type_whole_number_attributes


class Fixed:
    """The base of a frozen dataclass of whole numbers."""

    @functools.cached_property
    def _numba_type_(self) -> "FixedType":
        return FixedType(dataclasses.asdict(self))  # type: ignore[call-overload]


class FixedType(types.Dummy):
    def __init__(self, values: dict[str, int]) -> None:
        self.values = values
        super().__init__(name=f"Fixed({values})")


register_model(FixedType)(models.OpaqueModel)
type_whole_number_attributes(FixedType)


@unbox(FixedType)
def _nothing_to_pass(kind: FixedType, value: Any, context: Any) -> Any:
    return NativeValue(context.context.get_dummy_value())


@lower_getattr_generic(FixedType)
def _constant(context: Any, builder: Any, kind: FixedType, value: Any, name: str) -> Any:
    return context.get_constant(types.intp, kind.values[name])
