"""Evaluating a problem from compiled code, through a C function pointer.

A formula has the form `formula(x, n, f, m, k)`: it reads n variables at x and writes m objectives at f;
k is the number of position variables. One compiled algorithm so serves every problem.
"""

import ctypes
from collections.abc import Callable
from functools import cache
from typing import Any, TypeAlias

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from moebench.arrays import Floats, Ints
from moebench.kernels.compiling import c_function, in_place, inline

Formula: TypeAlias = Callable[[Floats, int, Floats, int, int], None]
# Counters, the shift's knots (lower, moved optimum, upper, image of lower, optimum), and scratch space.
Native: TypeAlias = tuple[Ints, Floats, Floats]
ADDRESS, POSITIONS, SPENT, BUDGET = range(4)

CALLBACK = ctypes.CFUNCTYPE(None, *(ctypes.c_void_p, ctypes.c_int64) * 2, ctypes.c_int64)
_DOUBLES = types.CPointer(types.float64)
_SIGNATURE = types.void(_DOUBLES, types.int64, _DOUBLES, types.int64, types.int64)


@cache
def compile_formula(formula: Formula) -> Any:
    """The formula as a C function; cached, since its address lives only as long as it does."""
    return c_function(formula, _SIGNATURE)


def make_native(address: int, variables: int, budget: int, positions: int = 0, knots: Floats | None = None) -> Native:
    """All that a kernel needs to evaluate points and count them."""
    counters = np.array([address, positions, 0, budget], dtype=np.int64)
    return counters, np.empty((0, variables)) if knots is None else knots, np.zeros(variables + 1)


@intrinsic  # type: ignore[untyped-decorator]
def _call(typing_context: Any, address: Any, x: Any, n: Any, f: Any, m: Any, k: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        arguments = list(values[1:])
        for place, array_type in ((0, x), (2, f)):
            arguments[place] = context.make_array(array_type)(context, builder, arguments[place]).data
        function_type = ir.FunctionType(ir.VoidType(), [argument.type for argument in arguments])
        builder.call(builder.inttoptr(values[0], function_type.as_pointer()), arguments)

    return types.void(address, x, n, f, m, k), generate


@inline
def budget_left(native: Native) -> bool:
    """Whether another point may be evaluated."""
    return bool(native[0][SPENT] < native[0][BUDGET])


@inline
def evaluate_point(native: Native, x: Floats, f: Floats) -> float:
    """Write the objectives of `x` to `f`, count the evaluation, and return the constraint violation."""
    counters, knots, scratch = native
    n = len(x)
    counters[SPENT] += 1
    if len(knots):
        for j in range(n):
            lower, moved, upper, left, optimum = (
                knots[0, j],
                knots[1, j],
                knots[2, j],
                knots[3, j],
                knots[4, j],
            )
            if j < counters[POSITIONS]:
                scratch[j] = x[j]
            elif x[j] < moved:
                scratch[j] = optimum + (left - optimum) * ((moved - x[j]) / (moved - lower))
            else:
                scratch[j] = optimum + (upper - optimum) * ((x[j] - moved) / (upper - moved))
        _call(counters[ADDRESS], scratch, n, f, len(f), counters[POSITIONS])
    else:
        _call(counters[ADDRESS], x, n, f, len(f), counters[POSITIONS])
    return float(scratch[n])  # a Python problem's callback leaves the violation here


@in_place
def evaluate_rows(native: Native, x: Floats, f: Floats) -> None:
    """Evaluate as many rows of `x` as the budget allows."""
    for i in range(len(x)):
        if budget_left(native):
            evaluate_point(native, x[i], f[i])
