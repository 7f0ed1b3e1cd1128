// Intervals and their algebraic operations. Sound only while rounding is upward.
//
// Operands must not be empty, except those of `&`, `|`, `inside`, `meets` and `is_empty`. A result is
// empty where the operation is defined at no point of its operands.
#pragma once

#include <algorithm>
#include <bit>
#include <cfloat>
#include <cstdint>
#include <cstdlib>
#include <limits>

#include "rules.hpp"

namespace boxwood {

constexpr double INF = std::numeric_limits<double>::infinity();

// The double `count` places above x.
inline double step_up(double x, int count = 1) {
  constexpr int64_t last = 0x7FF0000000000000;
  int64_t bits = std::bit_cast<int64_t>(x);
  int64_t rank = std::clamp((bits < 0 ? INT64_MIN - bits : bits) + count, -last, last);
  return std::bit_cast<double>(rank < 0 ? INT64_MIN - rank : rank);
}
inline double step_down(double x, int count = 1) { return -step_up(-x, count); }

// x, but never -0.0. It goes by the bits, since the caller may take subnormal numbers for zero.
inline double without_signed_zero(double x) { return std::bit_cast<int64_t>(x) == INT64_MIN ? 0 : x; }

struct Iv {
  Pair v;  // (-lo, hi): rounding both lanes up rounds the interval outward

  Iv() = default;
  explicit Iv(Pair pair) : v(pair) {}
  Iv(double point) : v{-point, point} {}
  Iv(double lo, double hi) : v{-lo, hi} {}

  double lo() const { return -v[0]; }
  double hi() const { return v[1]; }
  double width() const { return v[0] + v[1]; }
  double magnitude() const { return std::max(v[0], v[1]); }
  double mignitude() const { return std::max(0.0, -std::min(v[0], v[1])); }
  bool is_empty() const { return lo() > hi(); }
  bool is_point() const { return lo() == hi(); }
  bool is_bounded() const { return both_at_most(v, twice(DBL_MAX)); }
  bool contains(double x) const { return both_at_most(Pair{-x, x}, v); }
  bool inside(Iv other) const { return both_at_most(v, other.v); }
  bool strictly_inside(Iv other) const { return v[0] < other.v[0] && v[1] < other.v[1]; }
  bool meets(Iv other) const { return !Iv(smaller(v, other.v)).is_empty(); }
  bool equals(Iv other) const { return inside(other) && other.inside(*this); }

  // A finite point of the interval, strictly inside it whenever some double is.
  double midpoint() const {
    if (lo() == -INF) return hi() == INF ? 0 : hi() > 0 ? 0 : std::max(-DBL_MAX, 2 * hi() - 1);
    if (hi() == INF) return lo() < 0 ? 0 : std::min(DBL_MAX, 2 * lo() + 1);
    double middle = 0.5 * lo() + 0.5 * hi();
    return middle < hi() ? middle : std::max(lo(), step_down(hi()));
  }
  bool can_split() const { return step_up(lo()) < hi(); }
};

inline Iv empty() { return Iv(INF, -INF); }
inline Iv entire() { return Iv(-INF, INF); }
inline Iv nonnegative() { return Iv(0, INF); }
inline Iv nonpositive() { return Iv(-INF, 0); }
inline Iv pi() { return Iv(0x1.921FB54442D18p1, 0x1.921FB54442D19p1); }
inline Iv half_pi() { return Iv(0x1.921FB54442D18p0, 0x1.921FB54442D19p0); }

inline Iv operator&(Iv a, Iv b) { return Iv(smaller(a.v, b.v)); }
inline Iv operator|(Iv a, Iv b) { return a.is_empty() ? b : b.is_empty() ? a : Iv(larger(a.v, b.v)); }
inline Iv operator-(Iv a) { return Iv(swapped(a.v)); }
inline Iv operator+(Iv a, Iv b) { return Iv(a.v + b.v); }
inline Iv operator-(Iv a, Iv b) { return a + -b; }

inline Iv operator*(Iv a, Iv b) { return Iv(rule::product(a.v, b.v)); }

inline Iv operator/(Iv a, Iv b) {
  if (b.lo() < 0 && b.hi() > 0) return a.equals(0) ? a : entire();
  if (b.hi() <= 0) {
    if (b.lo() == 0) return empty();
    a = -a, b = -b;
  }
  return Iv(rule::over_positive(a.v, b.v));
}

inline Iv project_factor(Iv product, Iv factor, Iv x) { return Iv(rule::project_factor(product.v, factor.v, x.v)); }

// x times a finite double other than zero.
inline Iv scale(Iv x, double factor) {
  return Iv(swapped_if_negative(x.v, factor) * twice(std::fabs(factor)));
}

// Of two finite doubles.
inline Iv product_of(double a, double b) { return Iv(Iv(a).v * twice(b)); }

// A bounded interval without zero, prepared so that multiplying and dividing by it are cheap.
struct Coefficient {
  double sign, least, most, least_inverse, most_inverse;

  Coefficient() = default;
  explicit Coefficient(Iv c) : sign(c.hi()), least(c.mignitude()), most(c.magnitude()) {
    Iv inverse = Iv(1) / Iv(least, most);
    least_inverse = inverse.lo(), most_inverse = inverse.hi();
  }
  Iv value() const { return sign < 0 ? Iv(-most, -least) : Iv(least, most); }
  Iv times(Iv x) const { return Iv(rule::stretch(x.v, sign, least, most)); }
  Iv divide(Iv x) const { return Iv(rule::stretch(x.v, sign, least_inverse, most_inverse)); }
};

inline Coefficient coefficient_in_any_mode(Iv c) {
  if (c.equals(1) || c.equals(-1)) return Coefficient(c);  // nothing is rounded
  FloatState saved = float_state();
  round_upward();
  Coefficient coefficient = pin(Coefficient(pin(c)));
  restore(saved);
  return coefficient;
}

// How much of its width an interval has lost, from 0 to 1. A guide, not a bound.
inline double share_lost(Iv before, Iv after) {
  if (after.width() >= before.width()) return 0;
  return 1 - after.width() / before.width();
}

inline Iv absolute(Iv x) { return Iv(x.mignitude(), x.magnitude()); }

// The product of two intervals that hold no negative number and whose upper bounds are not 0.
inline Iv positive_product(Iv a, Iv b) { return Iv(a.v * Pair{b.lo(), b.hi()}); }

inline Iv square(Iv x) { return Iv(rule::square(x.v)); }

inline Iv square_root(Iv x) {
  x = x & nonnegative();
  return x.is_empty() ? x : Iv(rule::square_root(x.v));
}

inline Iv project_size(Iv size, Iv x) { return Iv(rule::project_size(size.v, x.v)); }
inline Iv project_square(Iv y, Iv x) { return Iv(rule::project_square(y.v, x.v)); }

// How well a function behaves on the whole of a box.
enum Regularity { PARTIAL, DEFINED, CONTINUOUS };

// All that the library knows about z = f(x, y). A function of one argument ignores y.
// The named functions are in functions.hpp, and a table's rules in broken_line.hpp.
struct Rules {
  const char* name;
  int arity;
  Rules(const char* name, int arity) : name(name), arity(arity) {}
  virtual Iv value(Iv x, Iv y) const = 0;
  virtual Regularity regularity(Iv x, Iv y) const = 0;
  // The part of one argument that can give a value in z.
  virtual Iv project(Iv x, Iv y, Iv z) const = 0;
  virtual Iv project_second(Iv, Iv y, Iv) const { return y; }
  // Derivatives where f is continuous and z is its value. At a kink they cover both sides.
  virtual Iv slope(Iv x, Iv y, Iv z) const = 0;
  virtual Iv slope_second(Iv, Iv, Iv) const { return Iv(0); }
  virtual Iv curvature(Iv x, Iv y, Iv z) const = 0;
};

}  // namespace boxwood
