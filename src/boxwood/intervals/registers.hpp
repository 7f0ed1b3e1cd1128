// The widest register of doubles that this compilation may use, and the instructions on it.
//
// A comparison gives a register of truths. `larger` and `smaller` return their second operand where
// either is NaN.
#pragma once

#include <cmath>
#include <cstring>
#include <utility>

#include "rounding.hpp"

#if BOXWOOD_VECTOR
#include <immintrin.h>
#endif

namespace boxwood::registers {

// AVX-512 must be asked for, since it changes the number of lanes. It keeps truths in masks.
#if BOXWOOD_VECTOR && defined(BOXWOOD_AVX512)
using Register = __m512d;
#define INSTRUCTION(name) _mm512_##name##_pd
inline Register truths(__mmask8 mask) { return _mm512_castsi512_pd(_mm512_movm_epi64(mask)); }
inline int bits(Register truth) { return _mm512_movepi64_mask(_mm512_castpd_si512(truth)); }
inline Register below(Register a, Register b) { return truths(_mm512_cmp_pd_mask(a, b, _CMP_LT_OQ)); }
inline Register at_most(Register a, Register b) { return truths(_mm512_cmp_pd_mask(a, b, _CMP_LE_OQ)); }
inline Register equal(Register a, Register b) { return truths(_mm512_cmp_pd_mask(a, b, _CMP_EQ_OQ)); }
inline Register choose(Register truth, Register a, Register b) { return _mm512_mask_blend_pd(bits(truth), b, a); }
#elif BOXWOOD_VECTOR && defined(__AVX2__)
using Register = __m256d;
#define INSTRUCTION(name) _mm256_##name##_pd
inline int bits(Register truth) { return _mm256_movemask_pd(truth); }
inline Register below(Register a, Register b) { return _mm256_cmp_pd(a, b, _CMP_LT_OQ); }
inline Register at_most(Register a, Register b) { return _mm256_cmp_pd(a, b, _CMP_LE_OQ); }
inline Register equal(Register a, Register b) { return _mm256_cmp_pd(a, b, _CMP_EQ_OQ); }
inline Register choose(Register truth, Register a, Register b) { return _mm256_blendv_pd(b, a, truth); }
#elif BOXWOOD_VECTOR
using Register = __m128d;
#define INSTRUCTION(name) _mm_##name##_pd
inline int bits(Register truth) { return _mm_movemask_pd(truth); }
inline Register below(Register a, Register b) { return _mm_cmplt_pd(a, b); }
inline Register at_most(Register a, Register b) { return _mm_cmple_pd(a, b); }
inline Register equal(Register a, Register b) { return _mm_cmpeq_pd(a, b); }
inline Register choose(Register truth, Register a, Register b) {
  return _mm_or_pd(_mm_and_pd(truth, a), _mm_andnot_pd(truth, b));
}
#endif

#if BOXWOOD_VECTOR
inline Register filled(double number) { return INSTRUCTION(set1)(number); }
inline Register sum(Register a, Register b) { return INSTRUCTION(add)(a, b); }
inline Register difference(Register a, Register b) { return INSTRUCTION(sub)(a, b); }
inline Register product(Register a, Register b) { return INSTRUCTION(mul)(a, b); }
inline Register quotient(Register a, Register b) { return INSTRUCTION(div)(a, b); }
inline Register larger(Register a, Register b) { return INSTRUCTION(max)(a, b); }
inline Register smaller(Register a, Register b) { return INSTRUCTION(min)(a, b); }
inline Register negated(Register a) { return INSTRUCTION(xor)(filled(-0.0), a); }
inline Register magnitude(Register a) { return INSTRUCTION(andnot)(filled(-0.0), a); }
inline Register square_root(Register a) { return INSTRUCTION(sqrt)(a); }
inline Register both(Register a, Register b) { return INSTRUCTION(and)(a, b); }
#undef INSTRUCTION
#else
using Register = double;
inline Register below(Register a, Register b) { return a < b; }
inline Register at_most(Register a, Register b) { return a <= b; }
inline Register equal(Register a, Register b) { return a == b; }
inline Register choose(Register truth, Register a, Register b) { return truth ? a : b; }
inline Register filled(double number) { return number; }
inline Register sum(Register a, Register b) { return a + b; }
inline Register difference(Register a, Register b) { return a - b; }
inline Register product(Register a, Register b) { return a * b; }
inline Register quotient(Register a, Register b) { return a / b; }
inline Register larger(Register a, Register b) { return a > b ? a : b; }
inline Register smaller(Register a, Register b) { return a < b ? a : b; }
inline Register negated(Register a) { return -a; }
inline Register magnitude(Register a) { return std::fabs(a); }
inline Register square_root(Register a) { return std::sqrt(a); }
inline Register both(Register a, Register b) { return a * b; }
inline int bits(Register truth) { return truth != 0; }
#endif

constexpr int WIDTH = sizeof(Register) / sizeof(double);

}  // namespace boxwood::registers
