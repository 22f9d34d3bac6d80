"""Eight numbers that compiled code keeps in the processor's vector registers, and works on at once.

numba vectorises only long loops, and an element's matrix or a tile of a factor has none. LLVM turns these operations
into whatever instructions the processor has. They can be called from compiled functions alone.
"""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic, models, register_model

LANES = 8
_VECTOR = ir.VectorType(ir.DoubleType(), LANES)
_FUSED = ("contract",)  # a product and a sum may become one instruction
# Callers leave out the first argument, numba's typing context.
_intrinsic: Callable[[Callable[..., Any]], Callable[..., Any]] = intrinsic


class _Lanes(types.Type):
    def __init__(self) -> None:
        super().__init__(name="Lanes")


@register_model(_Lanes)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, numba_type: Any) -> None:
        super().__init__(manager, numba_type, _VECTOR)


def _row_pointer(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    table = context.make_array(signature.args[0])(context, builder, arguments[0])
    return builder.gep(builder.bitcast(table.data, _VECTOR.as_pointer()), [arguments[1]])


def _product(builder: Any, lanes: Any, factor: Any) -> Any:
    first = builder.insert_element(ir.Constant(_VECTOR, None), factor, ir.IntType(32)(0))
    repeated = builder.shuffle_vector(first, first, ir.Constant(ir.VectorType(ir.IntType(32), LANES), None))
    return builder.fmul(lanes, repeated, flags=_FUSED)


@_intrinsic
def load(typing: Any, table: Any, row: Any) -> Any:
    """A row of a contiguous table of floats with eight columns. The row's number is not checked."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(_row_pointer(context, builder, signature, arguments), align=8)

    return _Lanes()(table, types.intp), generate


@_intrinsic
def store(typing: Any, table: Any, row: Any, lanes: Any) -> Any:
    """Overwrite a row of a contiguous table of floats with eight columns. The row's number is not checked."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        builder.store(arguments[2], _row_pointer(context, builder, signature, arguments), align=8)
        return context.get_dummy_value()

    return types.void(table, types.intp, lanes), generate


@_intrinsic
def scaled(typing: Any, lanes: Any, factor: Any) -> Any:
    """Each lane times a factor."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return _product(builder, *arguments)

    return lanes(lanes, types.float64), generate


@_intrinsic
def plus_scaled(typing: Any, total: Any, lanes: Any, factor: Any) -> Any:
    """``total + lanes * factor``, lane by lane."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.fadd(arguments[0], _product(builder, *arguments[1:]), flags=_FUSED)

    return total(total, lanes, types.float64), generate


@_intrinsic
def zeros(typing: Any) -> Any:
    """Lanes that all hold zero."""
    return _Lanes()(), lambda *_: ir.Constant(_VECTOR, None)


@_intrinsic
def sum_of_products(typing: Any, left: Any, right: Any) -> Any:
    """The scalar product of two sets of lanes."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        sums, count, index = builder.fmul(*arguments, flags=_FUSED), LANES, ir.IntType(32)
        while count := count // 2:
            halves = (ir.Constant(ir.VectorType(index, count), [*range(at, at + count)]) for at in (0, count))
            sums = builder.fadd(*(builder.shuffle_vector(sums, sums, half) for half in halves), flags=_FUSED)
        return builder.extract_element(sums, index(0))

    return types.float64(left, right), generate
