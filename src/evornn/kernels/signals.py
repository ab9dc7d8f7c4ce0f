"""Lets Ctrl-C stop a long kernel. Python serves signals only between its own instructions."""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, overload


def serve_signals() -> None:
    """In a kernel, runs any waiting handler, and raises what it raises. Python needs no such call."""


@overload(serve_signals, jit_options={"forceinline": True, "_nrt": False})
def _compiled() -> Any:
    return lambda: _check_signals()


@intrinsic
def _check_signals(_: Any) -> Any:
    def lower(context: Any, builder: Any, *_: Any) -> Any:
        signature = ir.FunctionType(ir.IntType(32), [])
        check = cgutils.get_or_insert_function(builder.module, signature, "PyErr_CheckSignals")
        raised = cgutils.is_not_null(builder, builder.call(check, []))
        with cgutils.if_unlikely(builder, raised):
            context.call_conv.return_exc(builder)
        return context.get_dummy_value()

    return types.none(), lower
