"""Array types, the one way that loops are compiled, and the dot product that they share."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

from tailhouse.common.code_digest import imports_digest

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Booleans = NDArray[np.bool_]
Dates = NDArray[np.datetime64]

Function = TypeVar("Function", bound=Callable[..., Any])


def compiled(function: Function, **options: Any) -> Function:
    """Compile with numba. The GIL is released, so `run_tasks` scales; `parallel=True` can abort dbt."""
    # numba's cache watches only the function's own file, and would keep an old callee from another file. It names the
    # cached code after the function, so a hash in that name starts a new entry whenever any callee changes.
    function.__qualname__ += "_" + imports_digest(f"import {function.__module__}").split()[0]
    return cast(Function, numba.njit(nogil=True, cache=True, error_model="numpy", **options)(function))


def summing(function: Function, **options: Any) -> Function:
    """Compile so that sums may be taken in any order, which lets the processor add several terms at once."""
    return compiled(function, fastmath={"reassoc", "contract"}, **options)


def inlined(function: Function, **options: Any) -> Function:
    """Compile a function into each of its callers."""
    return cast(Function, numba.njit(forceinline=True, error_model="numpy", **options)(function))


def fused(function: Function) -> Function:
    """The same, with each product and sum done in one step where the processor can."""
    return inlined(function, fastmath={"contract"})


@numba.njit(inline="always")
def dot(left: Floats, right: Floats) -> float:
    """Sum the products over the length of `left`. Each caller's compile options decide the order of the sum."""
    total = 0.0
    for index in range(len(left)):
        total += left[index] * right[index]
    return total
