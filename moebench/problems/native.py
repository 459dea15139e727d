"""Evaluating a problem from compiled code, through a C function pointer, so that one kernel serves every problem.

The C function takes (x, variables, f, objectives, positions), writes f and returns the constraint violation.
"""

from collections.abc import Callable
from ctypes import CFUNCTYPE, c_double, c_int64, c_void_p
from functools import cache
from types import FunctionType
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic
from numpy.typing import NDArray

from moebench.arrays import Floats, Ints
from moebench.kernels.compiling import c_function, in_place, inline, pasted

# formula(x, f) writes f. It cannot allocate, but x is a copy that it may overwrite. Where the user chooses the
# number of position variables, it is formula(x, f, k).
Formula: TypeAlias = Callable[[Floats, Floats], None] | Callable[[Floats, Floats, int], None]
Knots: TypeAlias = NDArray[np.void]

# A variable's shift: the piecewise-linear map of (lower, moved, upper) to (image_of_lower, optimum, upper).
KNOT = np.dtype([(name, np.float64) for name in ("lower", "moved", "upper", "image_of_lower", "optimum")])
NO_SHIFT: Knots = np.empty(0, KNOT)
CALLBACK = CFUNCTYPE(c_double, c_void_p, c_int64, c_void_p, c_int64, c_int64)
_DOUBLES = types.CPointer(types.float64)
_SIGNATURE = types.float64(_DOUBLES, types.int64, _DOUBLES, types.int64, types.int64)
_formula: Any = None  # each entry's copy of this module's names has its own


class Native(NamedTuple):
    """All that a kernel needs to evaluate points and count them."""

    address: int
    positions: int
    knots: Knots
    point: Floats  # the formula's copy of x; empty if it needs none
    spent: Ints  # one element each, so that they can change while a kernel runs
    budget: Ints


def make_native(address: int, copied: int, budget: int, positions: int = 0, knots: Knots = NO_SHIFT) -> Native:
    """A handle on the C function at `address`, which gets a copy of `copied` variables, or with 0 the point itself."""
    return Native(address, positions, knots, np.empty(copied), np.zeros(1, np.int64), np.array([budget], np.int64))


@cache
def compile_formula(formula: Callable[..., None]) -> Any:
    """The formula as a C function; cached, since its address lives only as long as it does."""
    entry = _entry_with_k if formula.__code__.co_argcount == 3 else _entry
    own = FunctionType(entry.__code__, globals() | {"_formula": pasted(formula)})  # a closure would miss the cache
    own.__qualname__ = f"{formula.__module__}.{formula.__qualname__}"  # which names its files after this
    return c_function(own, _SIGNATURE)


def _entry(x: Any, variables: int, f: Any, objectives: int, k: int) -> float:
    _formula(_vector(x, variables), _vector(f, objectives))
    return 0.0


def _entry_with_k(x: Any, variables: int, f: Any, objectives: int, k: int) -> float:
    _formula(_vector(x, variables), _vector(f, objectives), k)
    return 0.0


@intrinsic  # type: ignore[untyped-decorator]
def _vector(typing_context: Any, pointer: Any, length: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:  # numba.carray needs an allocator
        array, size = context.make_array(signature.return_type)(context, builder), context.get_constant(types.intp, 8)
        context.populate_array(array, data=values[0], shape=values[1:], strides=[size], itemsize=size, meminfo=None)
        return array._getvalue()

    return types.float64[::1](pointer, length), generate


@intrinsic  # type: ignore[untyped-decorator]
def _call(typing_context: Any, address: Any, x: Any, f: Any, k: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        pointer, x_value, f_value, positions = values
        point, out = context.make_array(x)(context, builder, x_value), context.make_array(f)(context, builder, f_value)
        arguments = [point.data, point.nitems, out.data, out.nitems, positions]
        function_type = ir.FunctionType(ir.DoubleType(), [argument.type for argument in arguments])
        return builder.call(builder.inttoptr(pointer, function_type.as_pointer()), arguments)

    return types.float64(address, x, f, k), generate


@inline
def budget_left(native: Native) -> bool:
    """Whether another point may be evaluated."""
    return bool(native.spent[0] < native.budget[0])


@inline
def evaluate_point(native: Native, x: Floats, f: Floats) -> float:
    """Write the objectives of `x` to `f`, count the evaluation, and return the constraint violation."""
    native.spent[0] += 1
    point = native.point
    if not len(point):
        return float(_call(native.address, x, f, native.positions))
    for j in range(len(x)):
        point[j] = x[j]
    for j in range(native.positions, len(native.knots)):
        knot = native.knots[j]
        end, image = (knot.lower, knot.image_of_lower) if x[j] < knot.moved else (knot.upper, knot.upper)
        point[j] = knot.optimum + (image - knot.optimum) * ((x[j] - knot.moved) / (end - knot.moved))
    return float(_call(native.address, point, f, native.positions))


@in_place
def evaluate_rows(native: Native, x: Floats, f: Floats) -> None:
    """Evaluate as many rows of `x` as the budget allows."""
    for i in range(len(x)):
        if budget_left(native):
            evaluate_point(native, x[i], f[i])
