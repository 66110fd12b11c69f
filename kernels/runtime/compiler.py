"""Numba's part: from a kernel's Python to an object file or, failing that, to a plain `njit`."""

from collections.abc import Callable, Iterator
from types import CodeType, FunctionType
from typing import Any

import llvmlite.binding as llvm
import numba
from numba.extending import overload

from diameter_cli.kernels.errors import UsageError
from diameter_cli.kernels.runtime import intrinsics, lanes, target
from diameter_cli.kernels.runtime.definition import BOUNDS_CHECKED, Definition, Method
from diameter_cli.kernels.runtime.entry import entry_module
from diameter_cli.kernels.runtime.lowering import of_intrinsics, of_lanes

_LOWERINGS = {intrinsics.__name__: of_intrinsics, lanes.__name__: of_lanes}
_COMMON = {"error_model": "numpy", "boundscheck": BOUNDS_CHECKED}


class _Translator:
    """Makes each definition a function of Numba's, with one set of options."""

    def __init__(self, **options: Any) -> None:
        self._options = _COMMON | options
        self._made: dict[Definition, Any] = {}

    def compile(
        self, definition: Definition, arguments: tuple[Any, ...]
    ) -> tuple[Any, tuple[Any, ...]]:
        """Numba's dispatcher, and the types of the arguments, for which it now has code."""
        if numba.config.DISABLE_JIT:
            raise UsageError("the kernels cannot run as plain Python. Unset NUMBA_DISABLE_JIT")
        dispatcher, kinds = self._translate(definition), tuple(map(numba.typeof, arguments))
        dispatcher.compile(kinds)
        return dispatcher, kinds

    def _translate(self, value: Any) -> Any:
        if isinstance(value, FunctionType) and value.__module__ in _LOWERINGS:
            return getattr(_LOWERINGS[value.__module__], value.__name__)
        if not isinstance(value, Definition):
            return value
        if value in self._made:
            return self._made[value]
        options = self._options | {"forceinline": value.inlined}
        made = self._copy(value)
        if isinstance(value, Method):

            @overload(made, jit_options=options, strict=False)
            def body(owner: Any, *_: Any) -> FunctionType:
                return self._copy(getattr(owner.instance_class, value.function.__name__, value))
        else:
            made = numba.njit(**options)(made)
        return self._made.setdefault(value, made)

    def _copy(self, definition: Definition) -> FunctionType:
        """A copy of the function, among whose globals its callees are translated too."""
        function = definition.function
        scope = dict(function.__globals__)
        for name in scope.keys() & _names(function.__code__):
            scope[name] = self._translate(scope[name])
        return FunctionType(function.__code__, scope, None, function.__defaults__)


def _names(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names(constant)


# Kernels never allocate, so they can do without Numba's runtime and its reference counts, which
# cost an atomic operation for each array in each inner call.
_BARE = _Translator(_nrt=False, no_cpython_wrapper=True, no_cfunc_wrapper=True)
_PLAIN = _Translator(nogil=True)


def object_code(definition: Definition, arguments: tuple[Any, ...], symbol: str) -> bytes:
    """The kernel for arguments like these, behind an `entry` that is the only exported symbol."""
    dispatcher, kinds = _BARE.compile(definition, arguments)
    module = llvm.parse_assembly(dispatcher.inspect_llvm(kinds))
    entry = llvm.parse_assembly(entry_module(symbol, dispatcher.overloads[kinds]))
    entry.triple, entry.data_layout = module.triple, module.data_layout
    module.link_in(entry)
    for value in (*module.functions, *module.global_variables):
        if value.name.startswith("numba.dynamic"):
            raise NotImplementedError("the code holds an address of this process")
        if not value.is_declaration:
            value.linkage = "external" if value.name == symbol else "internal"
        elif not (value.name.startswith("llvm.") or target.is_provided(value.name)):
            raise NotImplementedError(f"the code needs Numba's {value.name}")
    module.verify()
    return target.machine().emit_object(module)


def plain_function(definition: Definition, arguments: tuple[Any, ...]) -> Callable[..., Any]:
    """The kernel for arguments like these, as `numba.njit` makes it."""
    return _PLAIN.compile(definition, arguments)[0]
