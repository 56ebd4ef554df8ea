"""How the kernel's functions are compiled.

Numba optimises and emits each function together with all that it calls, so a deep tree of small functions is
compiled many times over. Here they are only translated, into one library, which is optimised once as a
whole. They allocate nothing, so they need no runtime and count no references.
"""

# mypy: disable-error-code="attr-defined, misc, untyped-decorator"

import gc
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

from llvmlite import binding
from numba.core import compiler, config, types
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler_lock import global_compiler_lock
from numba.core.imputils import lower_builtin
from numba.core.registry import cpu_target
from numba.core.typing.templates import AbstractTemplate, infer_global

from evaluator.kernel.engine import vectors  # noqa: F401 (it teaches numba on import)
from evaluator.kernel.engine.pointers import widened

_OPTIONS = {"nopython": True, "_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True, "no_rewrites": True}
_NEEDLESS = {
    "WithLifting",
    "InlineClosureLikes",
    "InlineInlinables",
    "InlineOverloads",
    "LiteralUnroll",
    "AnnotateTypes",
    "IRLegalization",  # it marks where references end, and none are counted
    "RewriteDynamicRaises",
    "MakeFunctionToJitFunction",
    "FindLiterallyCalls",
    "LiteralPropagationSubPipelinePass",
    "NoPythonSupportedFeatureValidation",
}


class _Whole(JITCodeLibrary):
    """Collects the functions as they are translated, and optimises them together, once."""

    attributes: tuple[str, ...] = ()  # LLVM's, for the function being translated
    _final_module: Any

    def __init__(self) -> None:
        super().__init__(cpu_target.target_context.codegen(), "kernel")
        self.enable_object_caching()
        self._parts: list[Any] = []
        self._private: list[str] = []

    def add_llvm_module(self, module: Any) -> None:
        module.data_layout = self._codegen._data_layout
        self._parts.append(module)

    def add_ir_module(self, module: Any) -> None:
        for function in module.functions:
            if function.blocks and self.attributes and not function.linkage:
                self._private.append(function.name)
                for attribute in self.attributes:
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
        for name in self._private:
            self._final_module.get_function(name).linkage = "internal"
        super().finalize()

    def _optimize_final_module(self) -> None:
        options = binding.create_pipeline_tuning_options(speed_level=min(config.OPT, 2))
        options.loop_vectorization, options.slp_vectorization = True, False
        options.loop_unrolling = options.loop_interleaving = False  # most loops are over a route's few stops
        builder = binding.create_pass_builder(self._codegen._tm, options)
        builder.getModulePassManager().run(self._final_module, builder)


class _Pipeline(compiler.CompilerBase):
    """Numba's, without the passes that look for what no rule has."""

    def define_pipelines(self) -> list[Any]:
        pipeline = compiler.DefaultPassBuilder.define_nopython_pipeline(self.state)
        pipeline.passes = [each for each in pipeline.passes if each[0].__name__ not in _NEEDLESS]
        return [pipeline]


@cache
def _library() -> Any:
    return _Whole()


def compile_whole(entry: Callable[..., Any], arguments: tuple[Any, ...]) -> Any:
    """Numba's result for an entry point that Python can call, with all the marked functions that it reaches."""
    with global_compiler_lock, _remembered_answers():
        try:
            return _through_numba(entry, arguments, _flags(nogil=True))
        finally:
            _library.cache_clear()
            _translated.cache_clear()


@cache
def _translated(function: Any, arguments: tuple[Any, ...], attributes: tuple[str, ...]) -> Any:
    flags = _flags(no_cpython_wrapper=True)
    flags.no_compile = True
    library = _library()
    callers, library.attributes = library.attributes, attributes
    try:
        return _through_numba(function, arguments, flags)
    finally:
        library.attributes = callers
        gc.collect(0)  # now, while its garbage is still in the processor's cache


def _flags(**options: bool) -> Any:
    flags = compiler.Flags()
    cpu_target.options.parse_as_flags(flags, {**_OPTIONS, **options})
    return flags


def _through_numba(function: Any, arguments: tuple[Any, ...], flags: Any) -> Any:
    contexts = cpu_target.typing_context, cpu_target.target_context
    return compiler.compile_extra(
        *contexts, function, arguments, None, flags, {}, library=_library(), pipeline_class=_Pipeline
    )


@contextmanager
def _remembered_answers() -> Iterator[None]:
    """Numba works out the type of every call and the size of every variable afresh. The kernel has few of either."""
    typing, target = cpu_target.typing_context, cpu_target.target_context
    resolve = typing.resolve_function_type
    signatures: dict[Any, Any] = {}

    def resolve_once(function: Any, arguments: Any, keywords: Any) -> Any:
        key = function, tuple(arguments), tuple(dict(keywords).items())
        if signatures.get(key) is None:
            signatures[key] = resolve(function, arguments, keywords)
        return signatures[key]

    typing.resolve_function_type, target.get_abi_sizeof = resolve_once, cache(target.get_abi_sizeof)
    try:
        yield
    finally:
        del typing.resolve_function_type, target.get_abi_sizeof


def register(function: Callable[..., Any], attributes: tuple[str, ...]) -> None:
    """Let compiled code call a marked function."""

    class _Typing(AbstractTemplate):
        key = function

        def generic(self, arguments: Any, keywords: Any) -> Any:
            # One version serves every constant and every width of integer.
            return _translated(function, tuple(map(widened, arguments)), attributes).signature

    @lower_builtin(function, types.VarArg(types.Any))
    def _call(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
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
