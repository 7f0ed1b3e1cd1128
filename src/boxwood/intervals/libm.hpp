// Enclosures from the C library, whose functions are accurate only when rounding is to nearest.
#pragma once

#include "arithmetic.hpp"

namespace boxwood {

// Results are widened by twice the error that glibc documents, because the spacing of doubles
// halves below a power of two.
constexpr int LIBM_ULPS = 2;
constexpr int HYPERBOLIC_ULPS = 5;

template <class Function>
inline Pair in_nearest(Function function, Pair arguments) {
  arguments = pin(arguments);
  round_to_nearest();
  arguments = pin(arguments);
  double first = function(arguments[0]);
  Pair values = pin(Pair{first, arguments[1] == arguments[0] ? first : function(arguments[1])});
  round_upward();
  return pin(values);
}

inline Iv widened(double lo, double hi, int ulps = LIBM_ULPS) {
  return Iv(step_down(lo, ulps), step_up(hi, ulps));
}

inline Iv libm_at(double (*function)(double, double), double x, double y) {
  double value = in_nearest([=](double first) { return function(first, y); }, twice(x))[0];
  return widened(value, value);
}

// The image of x under a function that increases on it.
inline Iv increasing(double (*function)(double), Iv x, int ulps = LIBM_ULPS) {
  if (x.is_empty()) return empty();
  Pair ends = in_nearest(function, Pair{x.lo(), x.hi()});
  return widened(ends[0], ends[1], ulps);
}

// The same, for a function that maps anchor exactly to image, and increases all the way from there.
inline Iv anchored(double (*function)(double), Iv x, double anchor, double image, int ulps = LIBM_ULPS) {
  return increasing(function, x, ulps) &
         Iv(x.lo() >= anchor ? image : -INF, x.hi() <= anchor ? image : INF);
}

}  // namespace boxwood
