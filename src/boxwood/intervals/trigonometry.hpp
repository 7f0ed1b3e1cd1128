// Periodic functions and their reverses.
#pragma once

#include "libm.hpp"
#include "series.hpp"

namespace boxwood {

inline Iv unit() { return Iv(-1, 1); }
inline Iv half_turn() { return Iv(-half_pi().hi(), half_pi().hi()); }
inline Iv in_half_turns(Iv x) { return x * Iv(0x1.45F306DC9C882p-2, 0x1.45F306DC9C883p-2); }

// The image of x under a wave that is 1 at (phase + k) pi for even k, and -1 for odd k.
inline Iv wave_by_libm(double (*function)(double), Iv x, double phase, double at_zero) {
  Iv extrema = empty();
  if (!x.is_point()) {
    Iv turns = in_half_turns(x) - Iv(phase);
    if (turns.magnitude() > 0x1p52) return unit();
    double first = std::ceil(turns.lo());
    if (first + 1 <= turns.hi()) return unit();
    if (first <= turns.hi()) extrema = Iv(int64_t(first) & 1 ? -1 : 1);
  }
  Pair ends = in_nearest(function, Pair{x.lo(), x.hi()});
  Iv left = x.lo() == 0 ? Iv(at_zero) : widened(ends[0], ends[0]);
  Iv right = x.hi() == 0 ? Iv(at_zero) : widened(ends[1], ends[1]);
  return (left | right | extrema) & unit();
}

// sin(x + shift * pi/2), for a shift of 0 or 1.
inline Iv wave(Iv x, int shift) {
  if (x.width() > 2 * pi().hi()) return unit();
  Reduced angle(Pair{x.lo(), x.hi()}, RIGHT_ANGLE);
  // Close to a multiple of pi/2 the reduction cancels, and leaves even the sign of the rest in doubt.
  bool is_accurate = both_at_most(angle.tail * angle.tail * twice(0x1p12), angle.rest * angle.rest);
  if (!is_ordinary(x, 0x1p19) || !is_accurate)
    return shift ? wave_by_libm(std::cos, x, 0, 1) : wave_by_libm(std::sin, x, 0.5, 0);

  // Number the stretches between extrema, so that the wave rises on the even ones.
  int left = int(angle.count[0]) + shift, right = int(angle.count[1]) + shift;
  int first = (left + (angle.rest[0] >= 0)) >> 1, last = (right + (angle.rest[1] >= 0)) >> 1;
  if (last - first > 1) return unit();
  // An end needs a bound on one side only, and two right angles change the sign.
  Pair sign{double(((first + (left >> 1)) & 1) * 2 - 1), double(1 - ((last + (right >> 1)) & 1) * 2)};
  Pair near[] = {sine_by_series(angle, sign), cosine_by_series(angle, sign)};
  Pair bounds{near[left & 1][0], near[right & 1][1]};
  if (first != last) bounds = Pair{std::max(bounds[0], bounds[1]), 1};
  return Iv(swapped_if_negative(bounds, -(first & 1))) & unit();
}

inline Iv sine(Iv x) { return wave(x, 0); }
inline Iv cosine(Iv x) { return wave(x, 1); }

// Poles are pi apart, and the cosine, which is zero at no double, changes sign at each.
inline bool has_pole(Iv x) {
  if (x.width() > pi().lo()) return true;
  Pair ends = in_nearest([](double end) { return std::cos(end); }, Pair{x.lo(), x.hi()});
  return (ends[0] < 0) != (ends[1] < 0);
}

inline Iv tangent(Iv x) {
  if (has_pole(x)) return entire();
  return x.magnitude() <= half_pi().lo() ? anchored(std::tan, x, 0, 0) : increasing(std::tan, x);
}

inline Iv arctangent(Iv x) { return anchored(std::atan, x, 0, 0) & half_turn(); }

inline Iv arcsine(Iv x) {
  x = x & unit();
  if (x.is_empty()) return x;
  return (is_ordinary(x, 1) ? arcsine_by_series(x, 0) : anchored(std::asin, x, 0, 0)) & half_turn();
}

inline Iv arccosine(Iv x) {
  x = -x & unit();
  if (x.is_empty()) return x;
  auto mirror = [](double t) { return std::acos(-t); };
  return (is_ordinary(x, 1) ? arcsine_by_series(x, 1) : anchored(mirror, x, -1, 0)) & Iv(0, pi().hi());
}

inline Iv times_pi(int64_t k) { return Iv(swapped_if_negative(pi().v, k) * twice(std::abs(k))); }

// The first point, from `start` on, that is in some piece(k). The pieces lie in order, and each ends
// by (k + 1) pi.
template <class Piece>
inline double first_in_pieces(double start, Piece piece) {
  if (std::fabs(start) > 0x1p50) return start;
  double turns = in_half_turns(start).lo();
  for (int64_t k = int64_t(turns) - (turns <= 0);; ++k) {
    Iv next = piece(k);
    if (next.hi() >= start) return std::max(start, next.lo());
  }
}

// Each reverse finds its upper bound as the lower bound of the mirror image.

inline Iv project_sine(Iv y, Iv x) {
  if (unit().inside(y)) return x;
  Iv angle = arcsine(y);
  if (angle.is_empty()) return angle;
  auto first = [](double start, Iv angle) {
    return first_in_pieces(start, [=](int64_t k) { return times_pi(k) + (k & 1 ? -angle : angle); });
  };
  return Iv(first(x.lo(), angle), -first(-x.hi(), -angle));
}

inline Iv project_cosine(Iv y, Iv x) {
  if (unit().inside(y)) return x;
  Iv angle = arccosine(y);
  if (angle.is_empty()) return angle;
  auto piece = [=](int64_t k) { return k & 1 ? times_pi(k + 1) - angle : times_pi(k) + angle; };
  return Iv(first_in_pieces(x.lo(), piece), -first_in_pieces(-x.hi(), piece));
}

inline Iv project_tangent(Iv y, Iv x) {
  if (entire().inside(y)) return x;
  Iv angle = arctangent(y);
  auto first = [](double start, Iv angle) {
    return first_in_pieces(start, [=](int64_t k) { return times_pi(k) + angle; });
  };
  return Iv(first(x.lo(), angle), -first(-x.hi(), -angle));
}

// The angles of the points (x, y) with y >= 0. The origin has none.
inline Iv upper_angle(Iv y, Iv x) {
  if (y.hi() == 0) return (x.hi() > 0 ? Iv(0) : empty()) | (x.lo() < 0 ? pi() : empty());
  auto at = [](double height, double across) {
    if (across == 0) return half_pi();
    if (height == 0) return across > 0 ? Iv(0) : pi();
    return libm_at(std::atan2, height, across);
  };
  Iv least = at(x.hi() > 0 ? y.lo() : y.hi(), x.hi());
  Iv most = at(x.lo() < 0 ? y.lo() : y.hi(), x.lo());
  return Iv(least.lo(), most.hi()) & Iv(0, pi().hi());
}

inline Iv angle_of(Iv y, Iv x) {
  Iv above = y.hi() >= 0 ? upper_angle(y & nonnegative(), x) : empty();
  return above | (y.lo() < 0 ? -upper_angle(-y & nonnegative(), x) : empty());
}

// The part of `own` = r * own_share that agrees with `other` = r * other_share for some r >= 0.
inline Iv project_polar(Iv own, Iv own_share, Iv other, Iv other_share) {
  Iv radius = project_factor(other, other_share, nonnegative());
  return radius.is_empty() ? radius : own & (radius * own_share);
}

}  // namespace boxwood
