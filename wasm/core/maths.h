// Small elementary functions, good to about 1e-15. They give the same bits on every platform, which
// libm does not promise, and take a tenth of its room.

#ifndef KT_CORE_MATHS_H
#define KT_CORE_MATHS_H

#include <stdint.h>

#define KT_PI 3.14159265358979323846
#define KT_LN2 0.69314718055994530942

// sin(2 pi turns)
double kt_sin_turns(double turns);
double kt_exp2(double x);
// For a positive, normal x.
double kt_log2(double x);

static inline double kt_sin(double radians) { return kt_sin_turns(radians / (2 * KT_PI)); }
static inline double kt_cos(double radians) { return kt_sin_turns(radians / (2 * KT_PI) + 0.25); }
static inline double kt_pow(double base, double power) { return kt_exp2(kt_log2(base) * power); }
static inline double kt_fraction(double x) { return x - __builtin_floor(x); }

static inline int64_t kt_least(int64_t a, int64_t b) { return a < b ? a : b; }
static inline int64_t kt_most(int64_t a, int64_t b) { return a > b ? a : b; }
static inline int64_t kt_divide_up(int64_t a, int64_t b) { return (a + b - 1) / b; }

#endif
