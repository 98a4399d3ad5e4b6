"""The decorators that compile a kernel and keep its machine code on disk.

A kernel's bits depend on its source and the processor alone, and not on which kernels the process
compiled or loaded before it. numba needs two corrections for that.

- A caller holds its own copy of each callee, optimised again, and so perhaps with its sums in
  another order. numba gives all copies one weak symbol, and whichever was loaded first serves every
  caller. Here each copy is private to its caller.
- A function that states no `fastmath` takes that of the first caller to compile it. Here every
  kernel states its own.
"""

import gc
import sys
import warnings
from collections.abc import Callable
from functools import cache
from typing import Any, TypeVar, cast

import numba
from llvmlite.binding import Linkage
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler
from numba.core.types import unliteral
from numba.extending import register_jitable

from majorant.common.kernel_cache import keep_on_disk

Function = TypeVar("Function", bound=Callable[..., Any])


class _PrivateCopies(JITCodeLibrary):
    def add_ir_module(self, ir_module: Any) -> None:
        """The wrapper that unpacks Python's arguments is long, and gains little by optimising."""
        for function in ir_module.functions:
            if function.name.startswith("_ZN7cpython") and not function.is_declaration:
                function.attributes.add("noinline")
                function.attributes.add("optnone")
        super().add_ir_module(ir_module)

    def _optimize_final_module(self) -> None:
        super()._optimize_final_module()
        for function in self._final_module.functions:
            # The other weak symbols are numba's runtime, which it finds by name.
            if function.linkage == Linkage.linkonce_odr and function.name.startswith("_ZN"):
                function.linkage = Linkage.internal


@cache
def _announce() -> None:
    if sys.stderr and sys.stderr.isatty():
        print(
            "majorant is compiling, which takes some seconds, the first time only.", file=sys.stderr
        )


class _Compiler(Compiler):
    def compile_extra(self, func: Callable[..., Any]) -> Any:
        _announce()
        self.state.library = _PrivateCopies(self.state.targetctx.codegen(), func.__qualname__)
        self.state.library.enable_object_caching()
        # Compiling makes millions of objects, and searching them for garbage takes a tenth of it.
        was_collecting = gc.isenabled()
        gc.disable()
        try:
            return super().compile_extra(func)
        finally:
            if was_collecting:
                gc.enable()


@cache
def _unsupported(consequence: str) -> None:
    message = f"majorant does not know the inside of numba {numba.__version__}, so {consequence}"
    warnings.warn(message, RuntimeWarning, stacklevel=2)


def _ignore_constant_arguments(compiled: Any) -> None:
    """numba would compile a kernel once more for each constant that another kernel passes it."""
    template_for = compiled.get_call_template

    def for_any_values(types: Any, keywords: dict[str, Any]) -> Any:
        by_keyword = {name: unliteral(each) for name, each in keywords.items()}
        return template_for(tuple(map(unliteral, types)), by_keyword)

    compiled.get_call_template = for_any_values


def _compile(function: Function, **options: Any) -> Function:
    options |= {"error_model": "numpy", "no_cfunc_wrapper": True, "nogil": True}
    if hasattr(JITCodeLibrary, "_optimize_final_module") and hasattr(Compiler, "compile_extra"):
        options["pipeline_class"] = _Compiler
    else:
        _unsupported("the last digits of a kernel may depend on the order of compilation")
    compiled = numba.njit(**options)(function)
    if compiled is function:  # It stays plain Python under NUMBA_DISABLE_JIT.
        return function
    if hasattr(compiled, "get_call_template"):  # Without it, compiling only takes longer.
        _ignore_constant_arguments(compiled)
    if not keep_on_disk(compiled):
        _unsupported("each process compiles its kernels again")
    return cast(Function, compiled)


def kernel(function: Function) -> Function:
    """Compile with IEEE arithmetic, in which a division by zero gives an infinity."""
    return _compile(function, fastmath=False)


def vector_kernel(function: Function) -> Function:
    """Compile with leave to reorder sums, so that loops run in SIMD."""
    return _compile(function, fastmath={"reassoc", "contract", "nsz", "arcp"})


def thin_kernel(function: Function) -> Function:
    """For a few lines around a large kernel, which a compiled wrapper would compile over again.

    Python runs it as it stands, and a kernel that calls it takes in its lines.
    """
    return cast(Function, register_jitable(inline="always", error_model="numpy")(function))
