"""How compiled functions reach the arrays of a Run.

Numba would copy every array of a named tuple into every call. ``by_pointer`` passes one pointer instead. Through
it, each array appears as a bare column, with no views and no negative indices, and every number reads as 64-bit.
The arrays and the candidates cannot be written to, and LLVM is told so, which lets it lift their reads out of loops.
Columns obey NUMBA_BOUNDSCHECK as arrays do.
"""

# mypy: disable-error-code="attr-defined, misc, untyped-decorator"

import operator
from collections.abc import Callable
from functools import cache
from typing import Any

from llvmlite import ir
from numba.core import cgutils, types
from numba.core.imputils import lower_builtin, lower_getattr_generic, lower_setattr_generic
from numba.core.registry import cpu_target
from numba.core.typing.templates import AttributeTemplate, infer_getattr
from numba.extending import intrinsic, models, register_model, type_callable

from evaluator.arrays.layout import Arrays
from evaluator.arrays.run import Candidates, Run
from evaluator.kernel.engine.marks import prefetch


class _Pointer(types.Type):
    """A pointer to a named tuple on the stack.

    To LLVM it points to bytes. The tuple's own type is pages long, and would be written out wherever it is used.
    """

    def __init__(self, target: Any) -> None:
        self.target = target
        self.frozen = target.instance_class in (Arrays, Candidates)
        super().__init__(f"Pointer({target.instance_class.__name__})")

    @property
    def key(self) -> Any:
        return id(self.target)  # numba makes each type once, and hashing this one is slow


class _Column(types.Type):
    def __init__(self, stored: Any, frozen: bool) -> None:
        self.stored, self.frozen = stored, frozen
        self.item = RowPointer(stored, frozen) if isinstance(stored, types.Record) else widened(stored)
        super().__init__(
            f"Column({self.item}, {stored.bitwidth if isinstance(stored, types.Number) else ''}, {frozen})"
        )

    @property
    def key(self) -> Any:
        return self.stored, self.frozen


class RowPointer(types.Type):
    """A pointer to one record of a column."""

    def __init__(self, record: Any, frozen: bool) -> None:
        self.record, self.frozen = record, frozen
        super().__init__(f"Row({', '.join(list(record.fields)[:3])}, ...)")

    @property
    def key(self) -> Any:
        return self.record, self.frozen


def widened(kind: Any) -> Any:
    kind = types.unliteral(kind)
    return types.int64 if isinstance(kind, types.Integer) else types.float64 if isinstance(kind, types.Float) else kind


@register_model(_Pointer)
class _PointerModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: _Pointer) -> None:
        super().__init__(manager, kind, cgutils.voidptr_t)


@register_model(_Column)
class _ColumnModel(models.StructModel):
    def __init__(self, manager: Any, kind: _Column) -> None:
        super().__init__(manager, kind, [("data", types.CPointer(kind.stored)), ("size", types.intp)])


@register_model(RowPointer)
class _RowModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: RowPointer) -> None:
        super().__init__(manager, kind, manager.lookup(kind.record).get_data_type().as_pointer())


def load(builder: Any, pointer: Any, frozen: bool, align: int | None = None) -> Any:
    value = builder.load(pointer, align=align)
    if frozen:
        value.set_metadata("invariant.load", builder.module.add_metadata([]))
    return value


def _read(context: Any, builder: Any, stored: Any, pointer: Any, frozen: bool) -> Any:
    value = context.data_model_manager[stored].from_data(builder, load(builder, pointer, frozen))
    return context.cast(builder, value, stored, widened(stored))


@infer_getattr
class _PointerAttribute(AttributeTemplate):
    key = _Pointer

    def generic_resolve(self, kind: _Pointer, name: str) -> Any:
        field = kind.target[kind.target.fields.index(name)]
        if isinstance(field, types.Array):
            return _Column(field.dtype, kind.frozen)
        return _Pointer(field) if isinstance(field, types.BaseNamedTuple) else field


@lower_getattr_generic(_Pointer)
def _get_member(context: Any, builder: Any, kind: _Pointer, value: Any, name: str) -> Any:
    index = kind.target.fields.index(name)
    field, offset = kind.target[index], _offset(kind.target, index)
    if isinstance(field, types.BaseNamedTuple):
        return _member(builder, value, offset, cgutils.int8_t)
    if not isinstance(field, types.Array):
        return load(builder, _member(builder, value, offset, context.get_value_type(field)), True)
    model = context.data_model_manager[field]
    parts = []
    for part in ("data", "nitems"):
        at = offset + _offset(field, model.get_field_position(part))
        parts.append(load(builder, _member(builder, value, at, context.get_value_type(model.get_type(part))), True))
    return cgutils.make_anonymous_struct(builder, parts)


@cache
def _offset(whole: Any, index: int) -> int:
    context = cpu_target.target_context
    if isinstance(whole, types.NamedUniTuple):
        return index * int(context.get_abi_sizeof(context.get_value_type(whole.dtype)))
    return int(context.get_value_type(whole).get_element_offset(context.target_data, index))


def _member(builder: Any, pointer: Any, offset: int, stored: Any) -> Any:
    return builder.bitcast(builder.gep(pointer, [cgutils.intp_t(offset)], inbounds=True), stored.as_pointer())


@infer_getattr
class _RowAttribute(AttributeTemplate):
    key = RowPointer

    def generic_resolve(self, kind: RowPointer, name: str) -> Any:
        return widened(kind.record.typeof(name))


def _field(context: Any, builder: Any, kind: RowPointer, row: Any, name: str) -> tuple[Any, Any]:
    stored = kind.record.typeof(name)
    return stored, cgutils.get_record_member(builder, row, kind.record.offset(name), context.get_data_type(stored))


@lower_getattr_generic(RowPointer)
def _get_field(context: Any, builder: Any, kind: RowPointer, row: Any, name: str) -> Any:
    return _read(context, builder, *_field(context, builder, kind, row, name), kind.frozen)


@lower_setattr_generic(RowPointer)
def _set_field(context: Any, builder: Any, signature: Any, arguments: Any, name: str) -> None:
    if signature.args[0].frozen:
        raise TypeError(f"the kernel may not write to {name}")
    stored, pointer = _field(context, builder, signature.args[0], arguments[0], name)
    context.pack_value(builder, stored, context.cast(builder, arguments[1], signature.args[1], stored), pointer)


def _indexes(column: Any, index: Any) -> bool:
    return isinstance(column, _Column) and isinstance(index, types.Integer)


@type_callable(len)
def _type_len(context: Any) -> Any:
    return lambda column: types.intp if isinstance(column, _Column) else None


@type_callable(operator.getitem)
def _type_get(context: Any) -> Any:
    return lambda column, index: column.item if _indexes(column, index) else None


@type_callable(operator.setitem)
def _type_set(context: Any) -> Any:
    return lambda column, index, value: types.none if _indexes(column, index) and not column.frozen else None


def _address(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    index = context.cast(builder, arguments[1], signature.args[1], types.intp)
    if context.enable_boundscheck:
        cgutils.do_boundscheck(context, builder, index, builder.extract_value(arguments[0], 1))
    return builder.gep(builder.extract_value(arguments[0], 0), [index], inbounds=True)


@lower_builtin(len, _Column)
def _length(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return builder.extract_value(arguments[0], 1)


@lower_builtin(operator.getitem, _Column, types.Integer)
def _get_item(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    column, pointer = signature.args[0], _address(context, builder, signature, arguments)
    return (
        pointer
        if isinstance(column.item, RowPointer)
        else _read(context, builder, column.stored, pointer, column.frozen)
    )


@lower_builtin(operator.setitem, _Column, types.Integer, types.Any)
def _set_item(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    column, _, given = signature.args
    value = arguments[2] if isinstance(given, RowPointer) else context.cast(builder, arguments[2], given, column.stored)
    context.pack_value(builder, column.stored, value, _address(context, builder, signature, arguments))
    return context.get_dummy_value()


@type_callable(prefetch)
def _type_prefetch(context: Any) -> Any:
    return lambda array, index: types.none if _indexes(array, index) else None


@lower_builtin(prefetch, _Column, types.Integer)
def _prefetch(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    address = builder.bitcast(builder.gep(builder.extract_value(arguments[0], 0), [arguments[1]]), cgutils.voidptr_t)
    kind = ir.FunctionType(ir.VoidType(), [address.type, *[cgutils.int32_t] * 3])
    to_read_data_into_every_cache = map(cgutils.int32_t, (0, 3, 1))
    declared = builder.module.declare_intrinsic("llvm.prefetch", [address.type], kind)
    builder.call(declared, [address, *to_read_data_into_every_cache])
    return context.get_dummy_value()


@intrinsic
def _by_pointer(typing_context: Any, target: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        # Reads through the pointer are marked as never changing, so they must not move above the writes that fill it.
        # They cannot, if the pointer comes out of a call that LLVM neither inlines nor looks into.
        pointer = builder.bitcast(cgutils.alloca_once_value(builder, arguments[0]), cgutils.voidptr_t)
        opaque = ir.Function(builder.module, ir.FunctionType(pointer.type, [pointer.type]), "evaluator.opaque")
        opaque.linkage = "weak"
        opaque.attributes.add("noinline")
        ir.IRBuilder(opaque.append_basic_block()).ret(opaque.args[0])
        return builder.call(opaque, [pointer])

    return _Pointer(target)(target), generate


# Valid until the compiled function that calls it returns.
by_pointer: Callable[[Run], Run] = _by_pointer
