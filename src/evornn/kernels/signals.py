"""Lets Ctrl-C stop a long kernel. Python serves signals only between its own instructions."""

from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from evornn.kernels.compilation import overloading
from evornn.kernels.numba_internals import declare_function, raise_if


def serve_signals() -> None:
    """In a kernel, runs any waiting handler, and raises what it raises. Python needs no such call."""


@overloading(serve_signals)
def _compiled() -> Any:
    return lambda: _check_signals()


@intrinsic
def _check_signals(_: Any) -> Any:
    def lower(context: Any, builder: Any, *_: Any) -> Any:
        signature = ir.FunctionType(ir.IntType(32), [])
        check = declare_function(builder.module, signature, "PyErr_CheckSignals")
        raise_if(context, builder, builder.call(check, []))
        return context.get_dummy_value()

    return types.none(), lower
