// Several intervals side by side, one to a lane. Sound only while rounding is upward.
//
// The rules are those of arithmetic.hpp. This file only gives them a wider pair to work on, so a
// lane holds what an Iv would, whatever the registers. An empty operand spoils its own lane alone.
#pragma once

#include "arithmetic.hpp"
#include "registers.hpp"

namespace boxwood {

constexpr int LANES = std::max(4, registers::WIDTH), ALL_LANES = (1 << LANES) - 1;

// A double in each lane, or a truth.
struct Row {
  static constexpr int COUNT = LANES / registers::WIDTH;
  registers::Register parts[COUNT];

  template <auto operation, class... Rows>
  static Row map(Rows... rows) {
    return [&]<int... part>(std::integer_sequence<int, part...>) {
      auto one = [&](int place) { return operation(rows.parts[place]...); };
      return Row{{one(part)...}};
    }(std::make_integer_sequence<int, COUNT>());
  }
  static Row of(double number) {
    Row row;
    for (auto& part : row.parts) part = registers::filled(number);
    return row;
  }
  double at(int lane) const {
    double number;
    std::memcpy(&number, reinterpret_cast<const char*>(parts) + lane * sizeof number, sizeof number);
    return number;
  }
  void set(int lane, double number) {
    std::memcpy(reinterpret_cast<char*>(parts) + lane * sizeof number, &number, sizeof number);
  }
  // One bit for each lane that is true.
  int bits() const {
    int found = 0;
    for (int part = 0; part < COUNT; ++part) found |= registers::bits(parts[part]) << part * registers::WIDTH;
    return found;
  }
  Row operator-() const { return map<registers::negated>(*this); }
  Row operator+(Row b) const { return map<registers::sum>(*this, b); }
  Row operator-(Row b) const { return map<registers::difference>(*this, b); }
  Row operator*(Row b) const { return map<registers::product>(*this, b); }
  Row operator/(Row b) const { return map<registers::quotient>(*this, b); }
  Row operator<(Row b) const { return map<registers::below>(*this, b); }
  Row operator<=(Row b) const { return map<registers::at_most>(*this, b); }
  Row operator==(Row b) const { return map<registers::equal>(*this, b); }
  Row operator&(Row b) const { return map<registers::both>(*this, b); }
  Row operator>(double b) const { return of(b) < *this; }
  Row operator>=(double b) const { return of(b) <= *this; }
};

inline bool anywhere(Row truth) { return truth.bits() != 0; }
inline bool everywhere(Row truth) { return truth.bits() == ALL_LANES; }

inline Row filled(double number) { return Row::of(number); }

// A complex number in each lane, in plain floating point: it encloses nothing.
struct Complexes {
  Row real, imag;

  Complexes() = default;
  Complexes(Row real, Row imag) : real(real), imag(imag) {}
  Complexes(double x, double y) : real(Row::of(x)), imag(Row::of(y)) {}

  Complexes operator+(Complexes b) const { return {real + b.real, imag + b.imag}; }
  Complexes operator-(Complexes b) const { return {real - b.real, imag - b.imag}; }
  Complexes operator*(Row b) const { return {real * b, imag * b}; }
  Complexes operator*(Complexes b) const { return {real * b.real - imag * b.imag, real * b.imag + imag * b.real}; }
  Complexes inverse() const { return Complexes(real, -imag) * (Row::of(1) / (real * real + imag * imag)); }
  Row size() const { return Row::map<registers::magnitude>(real) + Row::map<registers::magnitude>(imag); }
};

inline Row below(Row a, Row b) { return a < b; }
inline Complexes where(Row truth, Complexes a, Complexes b) {
  return {Row::map<registers::choose>(truth, a.real, b.real), Row::map<registers::choose>(truth, a.imag, b.imag)};
}

// A Pair in each lane, with the operations of pair.hpp.
struct Pairs {
  Row first, second;

  template <auto operation, class... Operands>
  static Pairs map(Operands... pairs) {
    return {Row::map<operation>(pairs.first...), Row::map<operation>(pairs.second...)};
  }
  Row operator[](int half) const { return half ? second : first; }
  Pairs operator-() const { return {-first, -second}; }
  Pairs operator+(Pairs b) const { return {first + b.first, second + b.second}; }
  Pairs operator*(Pairs b) const { return {first * b.first, second * b.second}; }
  Pairs operator/(Pairs b) const { return {first / b.first, second / b.second}; }
};

inline Pairs twice(Row a) { return {a, a}; }
inline Pairs twice_like(Pairs, double a) { return twice(Row::of(a)); }
inline Pairs pair_of(Row first, Row second) { return {first, second}; }
inline Pairs swapped(Pairs a) { return {a.second, a.first}; }
inline Pairs larger(Pairs a, Pairs b) { return Pairs::map<registers::larger>(a, b); }
inline Pairs smaller(Pairs a, Pairs b) { return Pairs::map<registers::smaller>(a, b); }
inline Pairs magnitudes(Pairs a) { return Pairs::map<registers::magnitude>(a); }
inline Pairs square_roots(Pairs a) { return Pairs::map<registers::square_root>(a); }
inline Pairs choose(Row truth, Pairs a, Pairs b) { return Pairs::map<registers::choose>(twice(truth), a, b); }
inline Pairs swapped_if_negative(Pairs a, double sign) { return sign < 0 ? swapped(a) : a; }
inline Pairs where_positive(Pairs test, Pairs a, Pairs b) {
  return Pairs::map<registers::choose>(Pairs{test.first > 0, test.second > 0}, a, b);
}
inline Pairs zero_where_equal(Pairs a, Pairs b) {
  return Pairs::map<registers::choose>(Pairs::map<registers::equal>(a, b), twice_like(a, 0), a);
}

// A question about Lanes is answered with one bit for each lane.
struct Lanes {
  Pairs v;

  Lanes() = default;
  explicit Lanes(Pairs pairs) : v(pairs) {}
  explicit Lanes(Iv each) : v{Row::of(each.v[0]), Row::of(each.v[1])} {}

  Iv at(int lane) const { return Iv(Pair{v.first.at(lane), v.second.at(lane)}); }
  void set(int lane, Iv x) { v.first.set(lane, x.v[0]), v.second.set(lane, x.v[1]); }

  int are_empty() const { return (v.second < -v.first).bits(); }
  int inside(const Lanes& other) const { return ((v.first <= other.v.first) & (v.second <= other.v.second)).bits(); }
  int equal(const Lanes& other) const { return ((v.first == other.v.first) & (v.second == other.v.second)).bits(); }
  // Whether the hull of these lanes holds x.
  bool spans(Iv x, int lanes) const { return (v.first >= x.v[0]).bits() & lanes && (v.second >= x.v[1]).bits() & lanes; }
  int narrower(const Lanes& other, double share) const {
    return (v.first + v.second < (other.v.first + other.v.second) * Row::of(share)).bits();
  }
};

inline Lanes operator&(Lanes a, Lanes b) { return Lanes(smaller(a.v, b.v)); }
inline Lanes operator+(Lanes a, Lanes b) { return Lanes(a.v + b.v); }
inline Lanes operator-(Lanes a, Lanes b) { return Lanes(a.v + swapped(b.v)); }
inline Lanes operator*(Lanes a, Lanes b) { return Lanes(rule::product(a.v, b.v)); }
inline Lanes times(const Coefficient& c, Lanes x) { return Lanes(rule::stretch(x.v, c.sign, c.least, c.most)); }
inline Lanes divided(Lanes x, const Coefficient& c) {
  return Lanes(rule::stretch(x.v, c.sign, c.least_inverse, c.most_inverse));
}
inline Lanes squares(Lanes x) { return Lanes(rule::square(x.v)); }
inline Lanes project_squares(Lanes y, Lanes x) { return Lanes(rule::project_square(y.v, x.v)); }
inline Lanes project_factors(Lanes product, Lanes factor, Lanes x) {
  return Lanes(rule::project_factor(product.v, factor.v, x.v));
}

}  // namespace boxwood
