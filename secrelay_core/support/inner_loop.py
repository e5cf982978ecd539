"""Decorators for the kernels that run millions of times and allocate nothing."""

from secrelay_core.support.compiled import Function, kernel

# _nrt is private to Numba, which is why pyproject.toml allows no later version than has been tried.
_NO_REFERENCE_COUNTS = {"_nrt": False, "no_cfunc_wrapper": True}


def inner_kernel(function: Function) -> Function:
    """A kernel that neither makes nor returns an array.

    Numba otherwise counts references to every array of a tuple on every call, with atomic
    instructions that cost several times more than the arithmetic.
    """
    return kernel(function, **_NO_REFERENCE_COUNTS)


def inlined_kernel(function: Function) -> Function:
    """An inner kernel that is copied into its callers, which spares passing a tuple field by field."""
    return kernel(function, forceinline=True, **_NO_REFERENCE_COUNTS)
