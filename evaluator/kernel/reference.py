"""How compiled functions reach the arrays of a Run.

Numba would copy every array of a named tuple into every call. ``by_reference`` passes one pointer instead. Through
it, each array appears as a bare column: no views, no negative indices, and integers and floats read as 64-bit.
Columns obey NUMBA_BOUNDSCHECK as arrays do.
"""

# mypy: disable-error-code="attr-defined, misc, untyped-decorator"

import operator
from collections.abc import Callable
from typing import Any

from numba.core import cgutils, types
from numba.core.imputils import lower_builtin, lower_getattr_generic
from numba.core.typing.templates import AttributeTemplate, infer_getattr
from numba.extending import intrinsic, models, register_model, type_callable

from evaluator.tables.run import Run


class _Reference(types.Type):
    """A pointer to a named tuple on the stack."""

    def __init__(self, target: Any) -> None:
        self.target = target
        super().__init__(f"Reference({target.instance_class.__name__})")


class _Column(types.Type):
    def __init__(self, stored: Any) -> None:
        self.stored = stored
        self.item = types.float64 if isinstance(stored, types.Float) else widened(stored)
        super().__init__(f"Column({stored})")


def widened(kind: Any) -> Any:
    kind = types.unliteral(kind)
    return types.int64 if isinstance(kind, types.Integer) else kind


@register_model(_Reference)
class _ReferenceModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: _Reference) -> None:
        super().__init__(manager, kind, manager.lookup(kind.target).get_value_type().as_pointer())


@register_model(_Column)
class _ColumnModel(models.StructModel):
    def __init__(self, manager: Any, kind: _Column) -> None:
        super().__init__(manager, kind, [("data", types.CPointer(kind.stored)), ("size", types.intp)])


@infer_getattr
class _ReferenceAttribute(AttributeTemplate):
    key = _Reference

    def generic_resolve(self, kind: _Reference, name: str) -> Any:
        field = kind.target[kind.target.fields.index(name)]
        if isinstance(field, types.Array):
            return _Column(field.dtype)
        return _Reference(field) if isinstance(field, types.BaseNamedTuple) else field


@lower_getattr_generic(_Reference)
def _lower_attribute(context: Any, builder: Any, kind: _Reference, value: Any, name: str) -> Any:
    index = kind.target.fields.index(name)
    field, pointer = kind.target[index], cgutils.gep_inbounds(builder, value, 0, index)
    if not isinstance(field, types.Array):
        return pointer if isinstance(field, types.BaseNamedTuple) else builder.load(pointer)
    array = context.make_helper(builder, field, ref=pointer)
    return cgutils.make_anonymous_struct(builder, [array.data, array.nitems])


@type_callable(len)
def _type_len(context: Any) -> Any:
    return lambda column: types.intp if isinstance(column, _Column) else None


@type_callable(operator.getitem)
def _type_get(context: Any) -> Any:
    return lambda column, index: column.item if _indexes(column, index) else None


@type_callable(operator.setitem)
def _type_set(context: Any) -> Any:
    return lambda column, index, value: types.none if _indexes(column, index) else None


def _indexes(column: Any, index: Any) -> bool:
    return isinstance(column, _Column) and isinstance(index, types.Integer)


def _address(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    index = context.cast(builder, arguments[1], signature.args[1], types.intp)
    if context.enable_boundscheck:
        cgutils.do_boundscheck(context, builder, index, builder.extract_value(arguments[0], 1))
    return builder.gep(builder.extract_value(arguments[0], 0), [index], inbounds=True)


@lower_builtin(len, _Column)
def _lower_len(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return builder.extract_value(arguments[0], 1)


@lower_builtin(operator.getitem, _Column, types.Integer)
def _lower_get(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    column = signature.args[0]
    value = context.unpack_value(builder, column.stored, _address(context, builder, signature, arguments))
    return context.cast(builder, value, column.stored, column.item)


@lower_builtin(operator.setitem, _Column, types.Integer, types.Any)
def _lower_set(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    stored = signature.args[0].stored
    value = context.cast(builder, arguments[2], signature.args[2], stored)
    context.pack_value(builder, stored, value, _address(context, builder, signature, arguments))
    return context.get_dummy_value()


@intrinsic
def _by_reference(typing_context: Any, target: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return cgutils.alloca_once_value(builder, arguments[0])

    return _Reference(target)(target), generate


# Valid until the compiled function that calls it returns.
by_reference: Callable[[Run], Run] = _by_reference
