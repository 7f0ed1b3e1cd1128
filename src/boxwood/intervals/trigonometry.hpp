// Periodic functions and their reverses.
#pragma once

#include "libm.hpp"

namespace boxwood {

inline Iv unit() { return Iv(-1, 1); }
inline Iv in_half_turns(Iv x) { return x * Iv(0x1.45F306DC9C882p-2, 0x1.45F306DC9C883p-2); }

// The image of x under a wave that is 1 at (phase + k) pi for even k, and -1 for odd k.
inline Iv wave(double (*function)(double), Iv x, double phase, double at_zero) {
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

inline Iv sine(Iv x) { return wave(std::sin, x, 0.5, 0); }
inline Iv cosine(Iv x) { return wave(std::cos, x, 0, 1); }

// Poles are pi apart, and the cosine, which is zero at no double, changes sign at each.
inline bool has_pole(Iv x) {
  if (x.width() > pi().lo()) return true;
  Pair ends = in_nearest([](double end) { return std::cos(end); }, Pair{x.lo(), x.hi()});
  return (ends[0] < 0) != (ends[1] < 0);
}

inline Iv tangent(Iv x) { return has_pole(x) ? entire() : increasing(std::tan, x, 0, 0); }
inline Iv arcsine(Iv x) { return increasing(std::asin, x & unit(), 0, 0) & (half_pi() | -half_pi()); }
inline Iv arctangent(Iv x) { return increasing(std::atan, x, 0, 0) & (half_pi() | -half_pi()); }
inline Iv arccosine(Iv x) {
  return increasing([](double t) { return std::acos(-t); }, -x & unit(), -1, 0) & Iv(0, pi().hi());
}

// The first point, from `start` on, in a piece k pi + (even or odd, as k is). The pieces lie in
// order, within [-pi, pi] of their multiples.
inline double first_in_pieces(double start, Iv even, Iv odd) {
  if (std::fabs(start) > 0x1p50) return start;
  for (int64_t k = std::floor(in_half_turns(start).lo()) - 1;; ++k) {
    Iv piece = Iv(k) * pi() + (k & 1 ? odd : even);
    if (piece.hi() >= start) return std::max(start, piece.lo());
  }
}

inline Iv project_periodic(Iv x, Iv even, Iv odd) {
  return Iv(first_in_pieces(x.lo(), even, odd), -first_in_pieces(-x.hi(), -even, -odd));
}

inline Iv project_sine(Iv y, Iv x) {
  Iv angle = arcsine(y);
  return angle.is_empty() ? angle : project_periodic(x, angle, -angle);
}

inline Iv project_cosine(Iv y, Iv x) {
  Iv angle = arccosine(y);
  if (angle.is_empty()) return angle;
  // The piece -pi + (pi - angle) loses the digits of a small angle; its mirror image keeps them.
  Iv inside = project_periodic(x, angle, pi() - angle);
  return inside.is_empty() ? inside : -project_periodic(-inside, angle, pi() - angle);
}

inline Iv project_tangent(Iv y, Iv x) {
  Iv angle = arctangent(y);
  return project_periodic(x, angle, angle);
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
