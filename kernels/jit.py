"""The JIT options, set once, and an account of the time spent compiling.

A kernel releases the GIL and never allocates: its caller hands it every buffer. That lets it run
without Numba's reference counts, which cost an atomic operation for each array in each inner call.
"""

import os
import time
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.core.compiler_lock import global_compiler_lock

from diameter_cli.kernels.cache import KernelCache

Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS = {"nogil": True, "_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


class Compiler:
    """What the JIT has done in this process."""

    seconds = 0.0  # spent compiling kernels, or loading them from the cache
    listener: Callable[[str | None], None] | None = None  # told a kernel's name, then None


class _TimedCache(KernelCache):
    """Numba holds its compiler lock from a failed load to the save, so no two timings overlap."""

    def load_overload(self, signature: Any, context: Any) -> Any:
        self.started = time.perf_counter()
        compiled = super().load_overload(signature, context)
        if compiled is not None:
            Compiler.seconds += time.perf_counter() - self.started
        elif Compiler.listener:
            Compiler.listener(self.name)
        return compiled

    def save_overload(self, signature: Any, compiled: Any) -> None:
        super().save_overload(signature, compiled)
        Compiler.seconds += time.perf_counter() - self.started
        if Compiler.listener:
            Compiler.listener(None)


def kernel(function: Function) -> Function:
    """Compile a function that Python calls. It is cached on disk."""
    dispatcher = numba.njit(**_OPTIONS)(function)
    dispatcher._cache = _TimedCache(function)
    return cast(Function, dispatcher)


def inline(function: Function) -> Function:
    """Compile a helper that only kernels call. It becomes part of their code."""
    return cast(
        Function, numba.njit(**_OPTIONS, forceinline=True, no_cpython_wrapper=True)(function)
    )


# A child forked while another thread compiles would inherit the lock, held for ever.
if hasattr(os, "register_at_fork"):
    os.register_at_fork(
        before=global_compiler_lock._lock.acquire,
        after_in_parent=global_compiler_lock._lock.release,
        after_in_child=global_compiler_lock._lock._at_fork_reinit,
    )
