"""The LLVM instructions for each of the `intrinsics`, under the same name."""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, models, register_model

from diameter_cli.kernels.runtime.intrinsics import STRIDE

_I32, _I64 = ir.IntType(32), ir.IntType(64)
_EIGHT_WORDS = ir.VectorType(_I64, 8)


def _address(context: Any, builder: Any, signature: Any, args: Any, at: int, kind: Any) -> Any:
    """A pointer to `kind` at row `args[at + 1]` of the array `args[at]`."""
    array = context.make_array(signature.args[at])(context, builder, args[at])
    index = context.cast(builder, args[at + 1], signature.args[at + 1], types.intp)
    if signature.args[at].ndim == 2:
        is_row = kind is _EIGHT_WORDS  # whose width is then known when compiling
        index = builder.mul(index, _I64(8) if is_row else builder.extract_value(array.shape, 1))
    return builder.bitcast(builder.gep(array.data, [index]), kind.as_pointer())


@intrinsic
def prefetch(_: Any, array: Any, index: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, args: Any) -> None:
        address = _address(context, builder, signature, args, 0, ir.IntType(8))
        shape = ir.FunctionType(ir.VoidType(), [address.type, _I32, _I32, _I32])
        hint = cgutils.get_or_insert_function(builder.module, shape, "llvm.prefetch.p0")
        builder.call(hint, [address, _I32(0), _I32(3), _I32(1)])

    return types.void(array, index), build


@intrinsic
def copy_eight(_: Any, source: Any, start: Any, target: Any, at: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, args: Any) -> None:
        kind = ir.VectorType(_I32, 8)
        value = builder.load(_address(context, builder, signature, args, 0, kind), align=4)
        builder.store(value, _address(context, builder, signature, args, 2, kind), align=4)

    return types.void(source, start, target, at), build


@intrinsic
def load_word(_: Any, text: Any, at: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.load(_address(context, builder, signature, args, 0, _I64), align=1)

    return types.uint64(text, types.int64), build


@intrinsic
def store_stride(_: Any, cells: Any, at: Any, value: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, args: Any) -> None:
        kind = ir.VectorType(_I32, STRIDE)
        one = builder.insert_element(kind(None), args[2], _I32(0))
        copies = builder.shuffle_vector(one, one, kind(None))
        builder.store(copies, _address(context, builder, signature, args, 0, kind), align=4)

    return types.void(cells, types.int64, types.uint32), build


@intrinsic
def trailing_zeros(_: Any, word: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.cttz(args[0], cgutils.false_bit)

    return types.int64(types.uint64), build


@intrinsic
def ones(_: Any, word: Any) -> Any:
    return types.int64(types.uint64), lambda context, builder, signature, args: builder.ctpop(*args)


class _RowType(types.Type):  # type: ignore[misc]
    """512 bits in registers: one row of a C-contiguous uint64 array of shape (n, 8)."""


_ROW = _RowType("Row512")
register_model(_RowType)(lambda manager, kind: models.PrimitiveModel(manager, kind, _EIGHT_WORDS))


@intrinsic
def load_row(_: Any, rows: Any, index: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.load(_address(context, builder, signature, args, 0, _EIGHT_WORDS), align=8)

    return _ROW(rows, index), build


@intrinsic
def store_row(_: Any, rows: Any, index: Any, row: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, args: Any) -> None:
        address = _address(context, builder, signature, args, 0, _EIGHT_WORDS)
        builder.store(args[2], address, align=8)

    return types.void(rows, index, row), build


@intrinsic
def union(_: Any, left: Any, right: Any) -> Any:
    return _ROW(_ROW, _ROW), lambda context, builder, signature, args: builder.or_(*args)


@intrinsic
def difference(_: Any, whole: Any, part: Any) -> Any:
    return _ROW(_ROW, _ROW), lambda context, builder, signature, args: builder.xor(*args)


@intrinsic
def intersection(_: Any, left: Any, right: Any) -> Any:
    return _ROW(_ROW, _ROW), lambda context, builder, signature, args: builder.and_(*args)


def _of_row(builder: Any, operation: str, result: Any, row: Any) -> Any:
    shape = ir.FunctionType(result, [_EIGHT_WORDS])
    function = cgutils.get_or_insert_function(builder.module, shape, f"llvm.{operation}.v8i64")
    return builder.call(function, [row])


@intrinsic
def any_bits(_: Any, row: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.icmp_unsigned(
            "!=", _of_row(builder, "vector.reduce.or", _I64, *args), _I64(0)
        )

    return types.boolean(_ROW), build


@intrinsic
def count_bits(_: Any, row: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        counts = _of_row(builder, "ctpop", _EIGHT_WORDS, *args)
        return _of_row(builder, "vector.reduce.add", _I64, counts)

    return types.int64(_ROW), build
