// Arithmetic for UGens. Every function takes any number, NaN and infinity too.

#ifndef KT_SYNTHDEF_NUMBERS_H
#define KT_SYNTHDEF_NUMBERS_H

#include <stdbool.h>

#include "core/maths.h"

#define KT_NAN __builtin_nanf("")
#define KT_INFINITY __builtin_inff()
#define KT_LOG_60_DB (-6.907755278982137) // ln 0.001: decay times are to -60 dB

static inline bool kt_is_nan(double x) { return __builtin_isnan(x); }

// Truncates. As on the x86 that scsynth runs on, what does not fit gives INT32_MIN.
static inline int32_t kt_to_int(double x) {
  return __builtin_fabs(x) < 0x1p31 ? (int32_t)x : INT32_MIN;
}

// NaN gives `low`.
static inline double kt_clip(double x, double low, double high) {
  x = x > low ? x : low;
  return x < high ? x : high;
}

// Truncates and clamps. NaN gives `low`.
static inline int32_t kt_int_within(double x, int32_t low, int32_t high) {
  return (int32_t)kt_clip(x, low, high);
}

// For a filter's memory at the end of a block: 0 in place of what is tiny, huge or NaN.
static inline double kt_flush(double x) {
  return __builtin_fabs(x) > 1e-15 && __builtin_fabs(x) < 1e15 ? x : 0;
}

static inline double kt_exp(double x) { return kt_exp2(x / KT_LN2); }
static inline double kt_tan(double radians) { return kt_sin(radians) / kt_cos(radians); }

// These three treat zero and negative numbers as C's log, pow and atan2 do.
double kt_log(double x);
double kt_power(double base, double power);
double kt_atan2(double y, double x);

// Into the range from `low` up to, but not including, `high`.
double kt_wrap(double x, double low, double high);
// Reflects at both ends of the range.
double kt_fold(double x, double low, double high);

#endif
