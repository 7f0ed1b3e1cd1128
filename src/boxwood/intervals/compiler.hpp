// What the compiler and the processor offer, and the settings under which no bound would hold.
#pragma once

#include <cfloat>

#if defined(__FAST_MATH__) || (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__)
#error "interval arithmetic is unsound with -ffast-math or -ffinite-math-only"
#endif
#if defined(__ASSOCIATIVE_MATH__) || defined(__RECIPROCAL_MATH__)
#error "interval arithmetic is unsound with -funsafe-math-optimizations"
#endif
#if defined(_MSC_VER) && !defined(__clang__) && !defined(_M_FP_STRICT)
#error "interval arithmetic is unsound without /fp:strict"
#endif
#if defined(FLT_EVAL_METHOD) && FLT_EVAL_METHOD == 2
#error "interval arithmetic is unsound in the x87's wider registers: use -msse2 -mfpmath=sse"
#endif

// Operators on vectors, and inline assembly. MSVC has neither, and -DBOXWOOD_EXTENSIONS=0 leads
// another compiler down MSVC's path.
#ifndef BOXWOOD_EXTENSIONS
#if defined(__GNUC__) && !defined(BOXWOOD_PORTABLE)
#define BOXWOOD_EXTENSIONS 1
#else
#define BOXWOOD_EXTENSIONS 0
#endif
#endif

// The floating-point state is SSE2's control register.
#if (defined(__SSE2__) || defined(_M_X64)) && !defined(BOXWOOD_PORTABLE)
#define BOXWOOD_SSE2 1
#else
#define BOXWOOD_SSE2 0
#endif

// An interval is one SSE2 register.
#define BOXWOOD_VECTOR (BOXWOOD_SSE2 && BOXWOOD_EXTENSIONS)

namespace boxwood {

// Whether the processor that runs this, and its operating system, offer AVX2.
inline bool has_avx2() {
#if BOXWOOD_VECTOR
  return __builtin_cpu_supports("avx2");
#else
  return false;
#endif
}

// The same for the parts of AVX-512 that registers.hpp uses.
inline bool has_avx512() {
#if BOXWOOD_VECTOR
  return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq");
#else
  return false;
#endif
}

}  // namespace boxwood
