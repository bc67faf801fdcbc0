"""The one way that kernels are compiled.

Keep kernels to plain loops: array expressions and `np.linalg` take long to compile.
"""

from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar

from numba import njit
from numba.extending import register_jitable

from methods.runtime.kernel_cache import KernelCache

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """Compile with IEEE arithmetic, for whatever a bound rests on."""
    return _compile(function, fastmath=False)


def summing_kernel(function: Function) -> Function:
    """As `kernel`, but sums may be taken in any order, so that they vectorise."""
    return _compile(function, fastmath={"reassoc", "contract"})


def fast_kernel(function: Function) -> Function:
    """Compile with sums reordered so that they vectorise; it must meet no NaN or infinity."""
    return _compile(function, fastmath=True)


def inlined_kernel(function: Function) -> Function:
    """A fast kernel that is copied into its callers, so that constant arguments fold."""
    return _compile(function, fastmath=True, inline="always")


def loop_kernel(function: Function) -> Function:
    """As `kernel`, for a hot loop that calls step kernels. Neither kind can make an array.

    They count no references to arrays, which would cost a call more than a short step does.
    """
    return _compile(function, fastmath=False, _nrt=False)


def step_kernel(function: Function) -> Function:
    """Compiled only as a part of the kernels that call it. To Python it is a plain function."""
    options = {"error_model": "numpy", "_nrt": False, "forceinline": True, "no_cfunc_wrapper": True}
    return register_jitable(**options)(function)


def _compile(function: Function, **options: object) -> Function:
    compiled = njit(nogil=True, error_model="numpy", **options)(function)
    with suppress(RuntimeError):  # numba found no folder that it may write to
        compiled._cache = KernelCache(function)
    return compiled
