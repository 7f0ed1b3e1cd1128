// Two doubles worked on together: one SSE2 register, or a plain struct on other machines.
#pragma once

#include <cmath>

#include "rounding.hpp"

namespace boxwood {

// `larger` and `smaller` return their second operand where either is NaN.
#if BOXWOOD_VECTOR
using Pair = __m128d;
inline Pair swapped(Pair a) { return _mm_shuffle_pd(a, a, 1); }
inline Pair larger(Pair a, Pair b) { return _mm_max_pd(a, b); }
inline Pair smaller(Pair a, Pair b) { return _mm_min_pd(a, b); }
inline Pair square_roots(Pair a) { return _mm_sqrt_pd(a); }
inline Pair magnitudes(Pair a) { return _mm_andnot_pd(_mm_set1_pd(-0.0), a); }
inline bool both_at_most(Pair a, Pair b) { return _mm_movemask_pd(_mm_cmple_pd(a, b)) == 3; }
inline Pair zero_where_equal(Pair a, Pair b) { return _mm_andnot_pd(_mm_cmpeq_pd(a, b), a); }
inline Pair swapped_if_negative(Pair a, double sign) {
  Pair mask = _mm_cmplt_pd(_mm_set1_pd(sign), _mm_setzero_pd());
  return _mm_or_pd(_mm_and_pd(mask, swapped(a)), _mm_andnot_pd(mask, a));
}
inline Pair where_positive(Pair test, Pair a, Pair b) {
  Pair mask = _mm_cmplt_pd(_mm_setzero_pd(), test);
  return _mm_or_pd(_mm_and_pd(mask, a), _mm_andnot_pd(mask, b));
}
#else
struct Pair {
  double first, second;
  double operator[](int lane) const { return lane ? second : first; }
  Pair operator-() const { return {-first, -second}; }
  Pair operator+(Pair b) const { return {first + b.first, second + b.second}; }
  Pair operator*(Pair b) const { return {first * b.first, second * b.second}; }
  Pair operator/(Pair b) const { return {first / b.first, second / b.second}; }
};
inline Pair swapped(Pair a) { return {a[1], a[0]}; }
inline Pair larger(Pair a, Pair b) { return {a[0] > b[0] ? a[0] : b[0], a[1] > b[1] ? a[1] : b[1]}; }
inline Pair smaller(Pair a, Pair b) { return {a[0] < b[0] ? a[0] : b[0], a[1] < b[1] ? a[1] : b[1]}; }
inline Pair square_roots(Pair a) { return {std::sqrt(a[0]), std::sqrt(a[1])}; }
inline Pair magnitudes(Pair a) { return {std::fabs(a[0]), std::fabs(a[1])}; }
inline bool both_at_most(Pair a, Pair b) { return a[0] <= b[0] && a[1] <= b[1]; }
inline Pair zero_where_equal(Pair a, Pair b) { return {a[0] == b[0] ? 0 : a[0], a[1] == b[1] ? 0 : a[1]}; }
inline Pair swapped_if_negative(Pair a, double sign) { return sign < 0 ? swapped(a) : a; }
inline Pair where_positive(Pair test, Pair a, Pair b) { return {test[0] > 0 ? a[0] : b[0], test[1] > 0 ? a[1] : b[1]}; }
#endif

inline Pair twice(double a) { return Pair{a, a}; }

// For rules.hpp, which must serve several lanes too.
inline Pair twice_like(Pair, double a) { return twice(a); }
inline Pair pair_of(double first, double second) { return Pair{first, second}; }
inline Pair choose(bool truth, Pair a, Pair b) { return truth ? a : b; }
inline bool anywhere(bool truth) { return truth; }
inline bool everywhere(bool truth) { return truth; }

}  // namespace boxwood
