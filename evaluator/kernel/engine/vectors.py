"""Compile ``fours.py`` and ``either``. A Four is a vector of LLVM's, which it can compile for any processor."""

# mypy: disable-error-code="attr-defined, misc, untyped-decorator"

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba.core import cgutils, types
from numba.core.imputils import lower_builtin, lower_getattr_generic
from numba.core.typing.templates import AttributeTemplate, infer_getattr
from numba.extending import models, register_model, type_callable

from evaluator.arrays.bits import LANES
from evaluator.kernel.engine import fours
from evaluator.kernel.engine.marks import either
from evaluator.kernel.engine.pointers import RowPointer, load, widened

_PAIR = ir.VectorType(ir.DoubleType(), 2)
_PAIR_BYTES = 16


class _Vector(types.Type):
    def __init__(self, name: str, item: Any) -> None:
        self.in_llvm = ir.VectorType(item, LANES)
        super().__init__(name)


class _Rows(types.Type):
    def __init__(self, row: RowPointer) -> None:
        self.row = row
        super().__init__(f"Abreast({row})")

    @property
    def key(self) -> Any:
        return self.row


_FOUR, _TRUTHS = _Vector("Four", ir.DoubleType()), _Vector("Truths", ir.IntType(1))


@register_model(_Vector)
class _VectorModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: _Vector) -> None:
        super().__init__(manager, kind, kind.in_llvm)


@register_model(_Rows)
class _RowsModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: _Rows) -> None:
        super().__init__(manager, kind, ir.ArrayType(manager.lookup(kind.row).get_value_type(), LANES))


def _packed(builder: Any, numbers: list[Any]) -> Any:
    vector = _FOUR.in_llvm(ir.Undefined)
    for lane, number in enumerate(numbers):
        vector = builder.insert_element(vector, number, cgutils.int32_t(lane))
    return vector


def _as_fours(context: Any, builder: Any, kinds: Any, values: Any) -> list[Any]:
    return [
        value if kind == _FOUR else _packed(builder, [context.cast(builder, value, kind, types.float64)] * LANES)
        for kind, value in zip(kinds, values, strict=True)
    ]


def _shuffled(builder: Any, left: Any, right: Any, *lanes: int) -> Any:
    return builder.shuffle_vector(left, right, ir.VectorType(cgutils.int32_t, LANES)(list(lanes)))


def _define_operator(function: Any, result: _Vector, emit: Callable[[Any, Any, Any], Any]) -> None:
    type_callable(function)(lambda context: lambda left, right: result if _FOUR in (left, right) else None)

    def lower(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return emit(builder, *_as_fours(context, builder, signature.args, arguments))

    for kinds in ((_Vector, _Vector), (_Vector, types.Number), (types.Number, _Vector)):
        lower_builtin(function, *kinds)(lower)


def _define_function(function: Any, in_llvm: str) -> None:
    type_callable(function)(lambda context: lambda value: _FOUR if value == _FOUR else types.float64)

    @lower_builtin(function, types.Any)
    def lower(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        value = context.cast(builder, arguments[0], signature.args[0], signature.return_type)
        name = f"{in_llvm}.v{LANES}f64" if signature.return_type == _FOUR else f"{in_llvm}.f64"
        declared = cgutils.get_or_insert_function(builder.module, ir.FunctionType(value.type, [value.type]), name)
        return builder.call(declared, [value])


_define_operator(operator.add, _FOUR, ir.IRBuilder.fadd)
_define_operator(operator.sub, _FOUR, ir.IRBuilder.fsub)
_define_operator(operator.mul, _FOUR, ir.IRBuilder.fmul)
_define_operator(operator.gt, _TRUTHS, lambda builder, left, right: builder.fcmp_ordered(">", left, right))
_define_function(fours.root, "llvm.sqrt")
_define_function(fours.floor, "llvm.floor")


@type_callable(fours.four)
def _type_four(context: Any) -> Any:
    return lambda first, second, third, fourth: _FOUR


@lower_builtin(fours.four, *[types.Number] * LANES)
def _four(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    given = zip(arguments, signature.args, strict=True)
    return _packed(builder, [context.cast(builder, value, kind, types.float64) for value, kind in given])


@type_callable(operator.getitem)
def _type_lane(context: Any) -> Any:
    return lambda four, lane: types.float64 if four == _FOUR and isinstance(lane, types.Integer) else None


@lower_builtin(operator.getitem, _Vector, types.Integer)
def _lane(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return builder.extract_element(*arguments)


@type_callable(fours.abreast)
def _type_abreast(context: Any) -> Any:
    return lambda first, second, third, fourth: _Rows(first) if first == second == third == fourth else None


@lower_builtin(fours.abreast, *[RowPointer] * LANES)
def _abreast(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return cgutils.pack_array(builder, arguments)


@infer_getattr
class _RowsAttribute(AttributeTemplate):
    key = _Rows

    def generic_resolve(self, kind: _Rows, name: str) -> Any:
        record = kind.row.record
        return _FOUR if record.typeof(name) == types.float64 and record.size % _PAIR_BYTES == 0 else None


@lower_getattr_generic(_Rows)
def _get_column(context: Any, builder: Any, kind: _Rows, rows: Any, name: str) -> Any:
    """Columns are read in pairs, so that two neighbours share their loads."""
    pair, within = divmod(kind.row.record.offset(name), _PAIR_BYTES)
    first, second, third, fourth = (
        load(builder, cgutils.get_record_member(builder, row, pair * _PAIR_BYTES, _PAIR), kind.row.frozen, align=8)
        for row in cgutils.unpack_tuple(builder, rows, LANES)
    )
    even, odd = _shuffled(builder, first, third, 0, 1, 2, 3), _shuffled(builder, second, fourth, 0, 1, 2, 3)
    return _shuffled(builder, even, odd, *(lane + (within > 0) for lane in (0, 4, 2, 6)))


@type_callable(either)
def _type_either(context: Any) -> Any:
    def resolve(condition: Any, chosen: Any, otherwise: Any) -> Any:
        return _FOUR if condition == _TRUTHS else context.unify_types(widened(chosen), widened(otherwise))

    return resolve


@lower_builtin(either, types.Boolean, types.Number, types.Number)
def _either(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    options = (context.cast(builder, arguments[at], signature.args[at], signature.return_type) for at in (1, 2))
    choice = builder.select(arguments[0], *options)
    choice.set_metadata("unpredictable", builder.module.add_metadata([]))
    return choice


@lower_builtin(either, _Vector, types.Any, types.Any)
def _either_by_lane(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return builder.select(arguments[0], *_as_fours(context, builder, signature.args[1:], arguments[1:]))
