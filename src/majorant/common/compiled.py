"""The decorators that compile a kernel and keep its machine code on disk."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

Function = TypeVar("Function", bound=Callable[..., Any])


def _compile(function: Function, **options: Any) -> Function:
    options |= {"error_model": "numpy", "no_cfunc_wrapper": True}
    try:
        return cast(Function, numba.njit(cache=True, **options)(function))
    except RuntimeError:  # neither the package nor the home folder can be written to
        return cast(Function, numba.njit(**options)(function))


def kernel(function: Function) -> Function:
    """Compile with IEEE arithmetic, in which a division by zero gives an infinity."""
    return _compile(function)


def vector_kernel(function: Function) -> Function:
    """Compile with leave to reorder sums, so that loops run in SIMD."""
    return _compile(function, fastmath={"reassoc", "contract", "nsz", "arcp"})
