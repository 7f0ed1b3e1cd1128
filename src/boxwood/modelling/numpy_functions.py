"""The functions of NumPy that take unknowns. All others are refused by name.

On an array of objects, NumPy's own code may quietly mean something else: `nan_to_num` does nothing
there, and `correlate` drops its conjugate. So a function is listed here only once it is tested
against NumPy on floats, and only with the parameters that are known to be faithful.
"""

from __future__ import annotations

import inspect
import re
from collections.abc import Callable, Mapping, Sequence
from functools import cache
from typing import Any

from boxwood.expressions.nesting import flattened
from boxwood.expressions.refusals import refusal
from boxwood.modelling.diagnosis import advice_for_numpy
from boxwood.modelling.masks import is_mask
from boxwood.modelling.numpy_arrays import RULES

# NumPy's own code serves for the three lists below. Parameters are in NumPy's order, and a `*`
# takes any number of arguments.

# These only move entries, or ask about the array.
REARRANGING = """
append(arr values axis) array_split(ary indices_or_sections axis) atleast_1d(*) atleast_2d(*)
atleast_3d(*) block(arrays) broadcast_arrays(* subok) broadcast_to(array shape subok)
choose(a choices out mode) column_stack(tup) compress(condition a axis out)
concatenate(arrays axis out dtype casting) copy(a order subok) copyto(dst src casting where)
delete(arr obj axis) diag(v k) diagflat(v k) diagonal(a offset axis1 axis2)
dsplit(ary indices_or_sections) dstack(tup) expand_dims(a axis) extract(condition arr)
fill_diagonal(a val wrap) flip(m axis) fliplr(m) flipud(m) hsplit(ary indices_or_sections)
hstack(tup dtype casting) insert(arr obj values axis) matrix_transpose(x)
meshgrid(* copy sparse indexing) moveaxis(a source destination) place(arr mask vals)
put(a ind v mode) put_along_axis(arr indices values axis) putmask(a mask values) ravel(a order)
repeat(a repeats axis) reshape(a shape order newshape copy) resize(a new_shape) roll(a shift axis)
rollaxis(a axis start) rot90(m k axes) split(ary indices_or_sections axis) squeeze(a axis)
stack(arrays axis out dtype casting) swapaxes(a axis1 axis2) take(a indices axis out mode)
take_along_axis(arr indices axis) tile(A reps) transpose(a axes) tril(m k) triu(m k) unstack(x axis)
vsplit(ary indices_or_sections) vstack(tup dtype casting) linalg.diagonal(x offset)
linalg.matrix_transpose(x) astype(x dtype copy)
lib.stride_tricks.sliding_window_view(x window_shape axis subok writeable)
empty_like(prototype dtype order subok shape device) zeros_like(a dtype order subok shape device)
ones_like(a dtype order subok shape device) full_like(a fill_value dtype order subok shape device)
ndim(a) shape(a) size(a axis) result_type(*) may_share_memory(a b) shares_memory(a b)
diag_indices_from(arr) tril_indices_from(arr k) triu_indices_from(arr k)
array2string(a max_line_width precision suppress_small separator prefix)
array_repr(arr max_line_width precision suppress_small)
array_str(a max_line_width precision suppress_small)
"""
# These do the same arithmetic on objects as on floats and on bools.
ARITHMETIC = """
sum(a axis dtype out keepdims initial where) prod(a axis dtype out keepdims initial where)
cumsum(a axis dtype out) cumprod(a axis dtype out) mean(a axis dtype out keepdims where)
cumulative_sum(x axis dtype out include_initial) cumulative_prod(x axis dtype out include_initial)
max(a axis out keepdims initial where) min(a axis out keepdims initial where)
amax(a axis out keepdims initial where) amin(a axis out keepdims initial where)
clip(a a_min a_max out min max) dot(a b out) inner(a b) outer(a b out) kron(a b) tensordot(a b axes)
trace(a offset axis1 axis2 dtype out) trapezoid(y x dx axis) trapz(y x dx axis)
apply_along_axis(func1d axis arr *) apply_over_axes(func a axes) linalg.matmul(x1 x2)
linalg.multi_dot(arrays out) linalg.outer(x1 x2) linalg.tensordot(x1 x2 axes)
linalg.trace(x offset dtype)
"""
# These do so on floats alone.
ARITHMETIC_OF_NUMBERS = """
diff(a n axis prepend append) ediff1d(ary to_end to_begin) ptp(a axis out keepdims)
cross(a b axisa axisb axisc axis) linalg.cross(x1 x2 axis) vdot(a b) linalg.vecdot(x1 x2 axis)
einsum(* out optimize) convolve(a v mode) vander(x N increasing) polyval(p x) polyadd(a1 a2)
polysub(a1 a2) polyder(p m) polyint(p m k) polynomial.polynomial.polyval2d(x y c)
polynomial.polynomial.polygrid2d(x y c)
"""
# Of Boxwood's own rules, those that would not treat an array of bools as NumPy does.
RULES_OF_NUMBERS = {"sort", "correlate", "pad", "linalg.matrix_power", "piecewise", "nan_to_num"}


def _parameters_in(listing: str) -> dict[str, list[str]]:
    return {name: words.split() for name, words in re.findall(r"([\w.]+)\((.*?)\)", listing)}


OWN_CODE = _parameters_in(REARRANGING + ARITHMETIC + ARITHMETIC_OF_NUMBERS)
OF_NUMBERS = _parameters_in(ARITHMETIC_OF_NUMBERS).keys() | RULES_OF_NUMBERS


def rule_for(
    name: str, arguments: Sequence[Any], options: Mapping[str, Any]
) -> Callable[..., Any] | None:
    """Boxwood's rule for a call, or None if NumPy's own code serves. It refuses all else."""
    if name not in RULES and name not in OWN_CODE:
        raise refusal(advice_for_numpy(name))
    parameters = _parameters_of(name)
    if "*" not in parameters and len(arguments) > len(parameters):
        raise refusal(f"with unknowns, np.{name} takes only these: {', '.join(parameters)}")
    for keyword in options:
        if keyword not in parameters and "**" not in parameters:
            raise refusal(f"with unknowns, np.{name} does not take {keyword}=")
    if name in OF_NUMBERS and _are_all_masks([*arguments, *options.values()]):
        raise refusal(f"np.{name} does not take conditions: make numbers of them, as in 1*(x > 0)")
    return RULES.get(name)


@cache
def _parameters_of(name: str) -> list[str]:
    if name in OWN_CODE:
        return OWN_CODE[name]
    stars = {inspect.Parameter.VAR_POSITIONAL: "*", inspect.Parameter.VAR_KEYWORD: "**"}
    parameters = inspect.signature(RULES[name]).parameters.values()
    return [stars.get(each.kind, each.name) for each in parameters]  # type: ignore[call-overload]


def _are_all_masks(arguments: Sequence[Any]) -> bool:
    """Whether the first array that has unknowns in it holds only conditions."""
    for argument in arguments:
        entries = flattened(argument)
        if any(hasattr(each, "is_symbolic") for each in entries):
            return all(map(is_mask, entries))
    return False
