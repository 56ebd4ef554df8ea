"""How the kernel's functions are compiled.

Numba optimises and emits each function together with all that it calls, so a deep tree of small functions is
compiled many times over. Here they are only translated, into one library, and the entry point optimises the whole
once. They allocate nothing, so they need no runtime and count no references.
"""

# mypy: disable-error-code="attr-defined, misc, untyped-decorator"

from collections import deque
from collections.abc import Callable
from functools import cache
from typing import Any

from numba.core import compiler, types
from numba.core.codegen import JITCodeLibrary
from numba.core.imputils import lower_builtin
from numba.core.registry import cpu_target
from numba.core.typing.templates import AbstractTemplate, infer_global
from numba.extending import type_callable

from evaluator.kernel.engine.marks import either
from evaluator.kernel.engine.pointers import widened

OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True, "no_rewrites": True}
_NEEDLESS = {
    "WithLifting",
    "InlineClosureLikes",
    "InlineInlinables",
    "InlineOverloads",
    "LiteralUnroll",
    "AnnotateTypes",
}


class _Untouched(JITCodeLibrary):
    """A library that is linked into another as it is, without being optimised or emitted itself."""

    attributes: tuple[str, ...] = ()  # LLVM's, for the function being translated
    _final_module: Any

    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        self._parts: list[Any] = []

    def add_llvm_module(self, module: Any) -> None:
        module.data_layout = self._codegen._data_layout
        self._parts.append(module)

    def add_ir_module(self, module: Any) -> None:
        for function in module.functions:
            for attribute in self.attributes if function.blocks else ():
                function.attributes.add(attribute)
        super().add_ir_module(module)

    def finalize(self) -> None:
        """Link the parts, in pairs: each link reads all that it links into."""
        parts: deque[Any] = deque([self._final_module, *self._parts])
        while len(parts) > 1:
            parts[0].link_in(parts[1])
            parts.rotate(-1)
            parts.popleft()
        self._final_module = parts[0]
        super().finalize()

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True


class _Pipeline(compiler.CompilerBase):
    """Numba's, without the passes that look for what no rule has."""

    def define_pipelines(self) -> list[Any]:
        pipeline = compiler.DefaultPassBuilder.define_nopython_pipeline(self.state)
        pipeline.passes = [each for each in pipeline.passes if each[0].__name__ not in _NEEDLESS]
        return [pipeline]


@cache
def _library() -> Any:
    return _Untouched(cpu_target.target_context.codegen(), "rules")


@cache
def _translated(function: Any, arguments: tuple[Any, ...], attributes: tuple[str, ...]) -> Any:
    flags = compiler.Flags()
    cpu_target.options.parse_as_flags(flags, {**OPTIONS, "nopython": True, "no_cpython_wrapper": True})
    flags.no_compile = True
    contexts = cpu_target.typing_context, cpu_target.target_context
    library = _library()
    callers, library.attributes = library.attributes, attributes
    try:
        return compiler.compile_extra(
            *contexts, function, arguments, None, flags, {}, library=library, pipeline_class=_Pipeline
        )
    finally:
        library.attributes = callers


def register(function: Callable[..., Any], attributes: tuple[str, ...]) -> None:
    """Let compiled code call a marked function."""

    class _Typing(AbstractTemplate):
        key = function

        def generic(self, arguments: Any, keywords: Any) -> Any:
            # One version serves every constant and every width of integer.
            return _translated(function, tuple(map(widened, arguments)), attributes).signature

    @lower_builtin(function, types.VarArg(types.Any))
    def _call(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        if context.active_code_library is not _library():
            context.add_linking_libs([_library()])
        described = _translated(function, signature.args, attributes).fndesc
        if context.enable_boundscheck:
            return context.call_internal(builder, described, signature, arguments)
        return _call_unchecked(context, builder, described, arguments)

    infer_global(function, types.Function(_Typing))


def _call_unchecked(context: Any, builder: Any, described: Any, arguments: Any) -> Any:
    """Only a bounds check can make a rule raise, so without those a call need not prepare for it or ask after it."""
    callee = context.declare_function(builder.module, described)
    with builder.goto_entry_block():
        result, exception = (builder.alloca(pointer.type.pointee) for pointer in callee.args[:2])
    packed = context.get_arg_packer(described.argtypes).as_arguments(builder, arguments)
    builder.call(callee, [result, exception, *packed])
    return context.get_returned_value(builder, described.restype, builder.load(result))


@type_callable(either)
def _type_either(context: Any) -> Any:
    return lambda condition, chosen, otherwise: context.unify_types(widened(chosen), widened(otherwise))


@lower_builtin(either, types.Boolean, types.Number, types.Number)
def _either(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    options = (context.cast(builder, arguments[at], signature.args[at], signature.return_type) for at in (1, 2))
    choice = builder.select(arguments[0], *options)
    choice.set_metadata("unpredictable", builder.module.add_metadata([]))
    return choice
