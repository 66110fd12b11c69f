"""The LLVM instructions for each declaration of `lanes`, under the same name, and for operators."""

import operator
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, models, overload, register_model

from diameter_cli.kernels.runtime.lanes import PIECE, ROW_BYTES

_ARITHMETIC = {  # for integers, and for floats
    operator.add: ("add", "fadd"),
    operator.sub: ("sub", "fsub"),
    operator.mul: ("mul", "fmul"),
    operator.truediv: ("", "fdiv"),
    operator.and_: ("and_", ""),
    operator.rshift: ("lshr", ""),
}
_COMPARISONS = {operator.lt: "<", operator.gt: ">", operator.le: "<=", operator.ge: ">="}


class _Lanes(types.Type):  # type: ignore[misc]
    def __init__(self, kind: Any, count: int) -> None:
        super().__init__(f"Lanes({kind} x {count})")
        self.kind, self.count = kind, count
        self.is_float, self.signed = isinstance(kind, types.Float), getattr(kind, "signed", False)
        self.bits = getattr(kind, "bitwidth", 1)

    @property
    def vector(self) -> Any:
        return ir.VectorType(
            ir.DoubleType() if self.is_float else ir.IntType(self.bits), self.count
        )


register_model(_Lanes)(lambda manager, kind: models.PrimitiveModel(manager, kind, kind.vector))


def _as(context: Any, builder: Any, value: Any, old: Any, new: _Lanes) -> Any:
    """Lanes of another kind, or a number that is copied to each."""
    if not isinstance(old, _Lanes):
        one = context.cast(builder, value, old, new.kind)
        first = builder.insert_element(new.vector(None), one, ir.IntType(32)(0))
        return builder.shuffle_vector(first, first, _Lanes(types.int32, new.count).vector(None))
    if old.vector == new.vector:
        return value
    if new.is_float:
        cast = builder.sitofp if old.signed else builder.uitofp
    elif old.is_float:
        cast = builder.fptosi
    else:
        cast = (
            builder.trunc if new.bits < old.bits else builder.sext if old.signed else builder.zext
        )
    return cast(value, new.vector)


def _compare(builder: Any, kind: _Lanes, symbol: str, left: Any, right: Any) -> Any:
    integers = builder.icmp_signed if kind.signed else builder.icmp_unsigned
    return (builder.fcmp_ordered if kind.is_float else integers)(symbol, left, right)


def _define(function: Any) -> None:
    """Let an operator, `min` or `max` take lanes on either side."""

    @intrinsic
    def apply(_: Any, left: Any, right: Any) -> Any:
        kind = left if isinstance(left, _Lanes) else right

        def build(context: Any, builder: Any, signature: Any, args: Any) -> Any:
            both = [_as(context, builder, *each, kind) for each in zip(args, signature.args)]  # noqa: B905
            if function in _ARITHMETIC:
                return getattr(builder, _ARITHMETIC[function][kind.is_float])(*both)
            if function in _COMPARISONS:
                return _compare(builder, kind, _COMPARISONS[function], *both)
            first = _compare(builder, kind, "<" if function is min else ">", *both)
            return builder.select(first, *both)

        result = _Lanes(types.boolean, kind.count) if function in _COMPARISONS else kind
        return result(left, right), build

    @overload(function, jit_options={"forceinline": True}, strict=False)
    def choose(left: Any, right: Any) -> Any:
        if isinstance(left, _Lanes) or isinstance(right, _Lanes):
            return lambda left, right: apply(left, right)
        return None


for _function in (*_ARITHMETIC, *_COMPARISONS, min, max):
    _define(_function)


def _address(context: Any, builder: Any, signature: Any, args: Any, kind: _Lanes) -> Any:
    """A pointer to lanes, from the first two arguments: an array, and a cell or a row of it."""
    array = context.make_array(signature.args[0])(context, builder, args[0])
    index = context.cast(builder, args[1], signature.args[1], types.intp)
    if signature.args[0].ndim == 2:
        index = builder.mul(index, index.type(kind.count))
    return builder.bitcast(builder.gep(array.data, [index]), kind.vector.as_pointer())


def _load(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    kind = signature.return_type
    return builder.load(_address(context, builder, signature, args, kind), align=kind.bits // 8)


@intrinsic
def row_at(_: Any, rows: Any, index: Any) -> Any:
    return _Lanes(rows.dtype, 8 * ROW_BYTES // rows.dtype.bitwidth)(rows, index), _load


@intrinsic
def put_lanes(_: Any, cells: Any, at: Any, values: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, args: Any) -> None:
        kind = _Lanes(cells.dtype, values.count)
        address = _address(context, builder, signature, args, kind)
        builder.store(_as(context, builder, args[2], values, kind), address, align=kind.bits // 8)

    return types.void(cells, at, values), build


put_row = put_lanes


@intrinsic
def add_lanes(_: Any, cells: Any, at: Any, values: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, args: Any) -> None:
        address, align = _address(context, builder, signature, args, values), values.bits // 8
        add = builder.fadd if values.is_float else builder.add
        builder.store(add(builder.load(address, align=align), args[2]), address, align=align)

    return (types.void(cells, at, values), build) if cells.dtype == values.kind else None


@intrinsic
def count_at(_: Any, counts: Any, places: Any) -> Any:
    """The places stay in registers: loading each after the last count's store is far slower."""

    def build(context: Any, builder: Any, signature: Any, args: Any) -> None:
        start, word = context.make_array(counts)(context, builder, args[0]).data, ir.IntType(64)
        pairs = builder.bitcast(args[1], ir.VectorType(word, places.count // 2))
        for at in range(places.count // 2):
            pair = builder.extract_element(pairs, word(at))
            for place in builder.and_(pair, word(2**32 - 1)), builder.lshr(pair, word(32)):
                count = builder.load(cell := builder.gep(start, [place]))
                builder.store(builder.add(count, count.type(1)), cell)

    return types.void(counts, places), build


@intrinsic
def lane_count(_: Any, values: Any) -> Any:
    return types.int64(values), lambda *_: ir.IntType(64)(values.count)


@intrinsic
def lane_at(_: Any, values: Any, lane: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.extract_element(*args)

    return values.kind(values, types.int64), build


@intrinsic
def piece_at(_: Any, values: Any, lane: Any) -> Any:
    kind = _Lanes(values.kind, PIECE)

    def build(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        whole = cgutils.alloca_once(builder, values.vector)
        builder.store(args[0], whole)
        start = builder.gep(builder.bitcast(whole, values.vector.element.as_pointer()), [args[1]])
        return builder.load(builder.bitcast(start, kind.vector.as_pointer()), align=kind.bits // 8)

    return kind(values, types.int64), build


@intrinsic
def cast_lanes(_: Any, values: Any, kind: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return _as(context, builder, args[0], values, signature.return_type)

    new = kind.kind if isinstance(kind, _Lanes) else kind.instance_type
    return _Lanes(new, values.count)(values, kind), build


@intrinsic
def where(_: Any, chosen: Any, values: Any, otherwise: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.select(*args[:2], _as(context, builder, args[2], otherwise, values))

    return values(chosen, values, otherwise), build


@intrinsic
def greatest_lane(_: Any, values: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        way = "fmax" if values.is_float else "smax" if values.signed else "umax"
        name = f"llvm.vector.reduce.{way}.v{values.count}{'if'[values.is_float]}{values.bits}"
        shape = ir.FunctionType(values.vector.element, [values.vector])
        reduce = cgutils.get_or_insert_function(builder.module, shape, name)
        return builder.call(reduce, args, fastmath=("nnan",) * values.is_float)

    return values.kind(values), build


@intrinsic
def sum_lanes(_: Any, values: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        real, name = ir.DoubleType(), f"llvm.vector.reduce.fadd.v{values.count}f64"
        shape = ir.FunctionType(real, [real, values.vector])
        reduce = cgutils.get_or_insert_function(builder.module, shape, name)
        return builder.call(reduce, [real(-0.0), *args], fastmath=("reassoc",))

    return types.float64(values), build


@intrinsic
def count_lanes(_: Any, chosen: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        count = builder.ctpop(builder.bitcast(args[0], ir.IntType(chosen.count)))
        return (builder.trunc if chosen.count > 64 else builder.zext)(count, ir.IntType(64))

    return types.int64(chosen), build
