// The algebraic rules, on pairs (-lo, hi). Sound only while rounding is upward.
//
// They are written once, for a Pair and for the Pairs of several lanes. So a case is chosen with
// `choose`, and a branch only skips what no lane needs.
#pragma once

#include <limits>

#include "pair.hpp"

namespace boxwood::rule {

constexpr double ENDLESS = std::numeric_limits<double>::infinity();

// The empty interval that `larger` ignores.
template <class P>
inline P nothing_like(P a) { return twice_like(a, -ENDLESS); }

template <class P>
inline P or_nothing(P a) { return choose(a[1] < -a[0], nothing_like(a), a); }

template <class P>
inline P nonnegative_part(P a) { return pair_of(smaller(a, twice_like(a, -0.0))[0], a[1]); }

template <class P>
inline auto holds_zero(P a) { return (a[0] >= 0) & (a[1] >= 0); }

template <class P>
inline P product(P a, P b) {
  P left = twice(a[0]), right = twice(a[1]), mirrored = swapped(b), none = nothing_like(a);
  // The order of operands drops each NaN of 0 * inf. Another corner then gives the 0, except in
  // [0, 0] * entire, where none is left.
  P bound = larger(left * mirrored, none);
  bound = larger(right * b, bound);
  bound = larger(-left * b, bound);
  bound = larger(-right * mirrored, bound);
  return zero_where_equal(bound, none);
}

// x times a number of this sign, whose size is between two finite doubles above zero.
template <class P>
inline P stretch(P x, double sign, double least, double most) {
  P signed_x = swapped_if_negative(x, sign);
  return larger(signed_x * twice_like(x, most), signed_x * twice_like(x, least));
}

// a / b, where b holds no negative number and is not [0, 0].
template <class P>
inline P over_positive(P a, P b) {
  // A bound above zero is largest over the least divisor, and any other over the greatest. So
  // neither 0 / 0 nor inf / inf can arise.
  return a / where_positive(a, magnitudes(twice(b[0])), twice(b[1]));
}

// The part of x where x * factor can lie in product. Unlike a quotient, it knows that 0 * x = 0.
template <class P>
inline P project_factor(P product, P factor, P x) {
  auto is_free = holds_zero(factor) & holds_zero(product);
  if (everywhere(is_free)) return x;
  auto on_positive_side = [x](P product, P factor) {
    if (!anywhere(factor[1] > 0)) return nothing_like(x);
    P kept = or_nothing(smaller(x, over_positive(product, nonnegative_part(factor))));
    return choose(factor[1] > 0, kept, nothing_like(x));
  };
  P kept = larger(on_positive_side(product, factor), on_positive_side(swapped(product), swapped(factor)));
  return choose(is_free, x, kept);
}

template <class P>
inline P square(P x) {
  P size = nonnegative_part(pair_of(smaller(x, swapped(x))[0], larger(x, swapped(x))[1]));
  return size * magnitudes(size);
}

// Of an interval that is not empty and holds no negative number.
template <class P>
inline P square_root(P y) {
  P sizes = magnitudes(y), roots = square_roots(sizes), exact = pair_of(-roots[0], roots[1]);
  // No root is subnormal, so this product is the next double down.
  P lowered = exact * twice_like(y, 0x1.FFFFFFFFFFFFFp-1);
  return choose((roots * roots)[0] == sizes[0], exact, pair_of(lowered[0], exact[1]));
}

// The part of x whose absolute value lies in size, which holds no negative number.
template <class P>
inline P project_size(P size, P x) {
  return larger(or_nothing(smaller(x, size)), or_nothing(smaller(x, swapped(size))));
}

template <class P>
inline P project_square(P y, P x) {
  y = nonnegative_part(y);
  return choose(y[1] < -y[0], nothing_like(x), project_size(square_root(y), x));
}

}  // namespace boxwood::rule
