// Units without a memory: each frame is a function of their inputs.

#include "synthdef/ugens/rare/steps.h"

static uint32_t bits_of_float(float x) {
  uint32_t bits;
  memcpy(&bits, &x, sizeof bits);
  return bits;
}

static float float_of_bits(uint32_t bits) {
  float x;
  memcpy(&x, &bits, sizeof x);
  return x;
}

// Thomas Wang's integer hash. Drum defs use it for noise that is the same in every note.
static float step_Hasher(kt_unit *unit, const float *in) {
  (void)unit;
  uint32_t hash = bits_of_float(in[0]);
  hash += ~(hash << 15);
  hash = (hash ^ hash >> 10) * 9;
  hash ^= hash >> 6;
  hash += ~(hash << 11);
  hash ^= hash >> 16;
  return (float)(hash >> 9) * 0x1p-22F - 1;
}

static float step_MantissaMask(kt_unit *unit, const float *in) {
  (void)unit;
  return float_of_bits(bits_of_float(in[0]) & ~0U << ((23U - kt_to_int(in[1])) & 31));
}

// 1 for NaN, 2 for an infinity, and 3 for a subnormal number.
static float step_CheckBadValues(kt_unit *unit, const float *in) {
  (void)unit;
  float size = __builtin_fabsf(in[0]);
  return kt_is_nan(size) ? 1 : size == KT_INFINITY ? 2 : size > 0 && size < 0x1p-126F ? 3 : 0;
}

static float step_Sanitize(kt_unit *unit, const float *in) {
  return in[step_CheckBadValues(unit, in) != 0];
}

// The shorter way between two points of a circle.
static void run_mod_dif(kt_unit *unit, int frames) {
  float scratch[2][KT_SYNTH_BLOCK];
  const float *others = kt_ramped(unit, 1, scratch[0]);
  const float *circles = kt_ramped(unit, 2, scratch[1]);
  for (int i = 0; i < frames; i++)
    unit->out[i] = kt_fold(kt_at(unit, 0, i) - others[i], 0, circles[i] / 2);
}

static float step_InRect(kt_unit *unit, const float *in) {
  (void)unit;
  enum { X, Y, LEFT, TOP, RIGHT, BOTTOM };
  return in[X] >= in[LEFT] && in[X] <= in[RIGHT] && in[Y] >= in[TOP] && in[Y] <= in[BOTTOM];
}

// The standard A curve, as a gain that is 1 at 1 kHz.
static double a_weighting(double hertz) {
  static const double corners[] = {20.598997, 20.598997, 107.65265,
                                   737.86223, 12194.217, 12194.217};
  double squared = hertz * hertz;
  double power = 3.5041384e16;
  for (int i = 0; i < 6; i++)
    power /= squared + corners[i] * corners[i];
  return squared * squared * __builtin_sqrt(power);
}

// Its settings are read only at the start.
static float step_AmpCompA(kt_unit *unit, const float *in) {
  enum { HERTZ, ROOT_HERTZ, LEAST_LEVEL, ROOT_LEVEL };
  const double loudest = 1.1575581; // the curve's peak, near 2512 Hz
  const kt_input *first = unit->in;
  double share =
      (loudest - a_weighting(in[HERTZ])) / (loudest - a_weighting(first[ROOT_HERTZ].last));
  return first[LEAST_LEVEL].last + share * (first[ROOT_LEVEL].last - first[LEAST_LEVEL].last);
}

KT_STEPPED(Hasher, 1, .inputs = 1);
KT_STEPPED(MantissaMask, 1, .inputs = 2);
KT_STEPPED(CheckBadValues, 1, .inputs = 1);
KT_STEPPED(Sanitize, 2, .inputs = 2);
KT_STEPPED(InRect, 2, .inputs = 6);
KT_STEPPED(AmpCompA, 1, .inputs = 4);
const kt_ugen kt_ModDif = {.run = run_mod_dif, .inputs = 3, .outputs = 1};
