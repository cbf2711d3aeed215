"""The decorators for hot loops. The compiled code lets other threads run.

Compiled code holds a copy of every kernel that it calls, and of every constant that it reads. Yet
Numba reuses its cache for as long as the kernel's own file is unchanged. Numba names the cache
files after the function, so each kernel's name here ends in a fingerprint of all those sources.
"""

from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import TypeVar, cast

import numba

from lozenge.base.sources import fingerprint

Function = TypeVar("Function", bound=Callable[..., object])


@cache
def _remove_stale_files(folder: str, module: str, current: str) -> None:
    """Remove the cache files of this module whose fingerprint is not the `current` one."""
    for path in Path(folder).glob(f"{module.rpartition('.')[2]}.*.nb[ic]"):
        if current not in path.name:
            with suppress(OSError):  # another process may be doing the same
                path.unlink()


def _jit(function: Function, **options: object) -> Function:
    options |= {"nogil": True, "error_model": "numpy"}
    if current := fingerprint(function.__module__):
        function.__qualname__ += f"_{current}"
        with suppress(RuntimeError):  # there is nowhere to write a cache
            kernel = numba.njit(cache=True, **options)(function)
            if kernel is not function:  # NUMBA_DISABLE_JIT leaves it uncompiled
                _remove_stale_files(kernel.stats.cache_path, function.__module__, current)
            return cast(Function, kernel)
    return cast(Function, numba.njit(**options)(function))


def compiled(function: Function) -> Function:
    """Compile on first use. The result is cached on disk, if there is anywhere to write it."""
    return _jit(function)


def fused(function: Function) -> Function:
    """As `compiled`, with fused multiply-add allowed. That is exact for integers in doubles."""
    return _jit(function, fastmath={"contract"})
