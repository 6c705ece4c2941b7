// Two-pole filters. Each is a design, which turns its settings into the shape of a biquad. Those
// whose names start with B are from Robert Bristow-Johnson's Audio EQ Cookbook.

#include "synthdef/ugens/biquad.h"
#include "synthdef/ugens/settings.h"

typedef enum {
  FILTER_LPF,
  FILTER_HPF,
  FILTER_RLPF,
  FILTER_RHPF,
  FILTER_BPF,
  FILTER_BRF,
  // At control rate, these take up new settings a block late.
  FILTER_MID_EQ,
  FILTER_RESONZ,
  FILTER_RINGZ,
  FILTER_TWO_POLE,
  FILTER_TWO_ZERO,
  // These follow their settings within a block, if all of them are at audio rate.
  FILTER_SOS,
  FILTER_LOW_PASS,
  FILTER_HIGH_PASS,
  FILTER_ALL_PASS,
  FILTER_BAND_PASS,
  FILTER_BAND_STOP,
  FILTER_PEAK,
  FILTER_LOW_SHELF,
  FILTER_HIGH_SHELF,
} filter_design;

enum { FILTER_IN, FILTER_HERTZ, FILTER_WIDTH, FILTER_DECIBELS };

static double filter_gain(double decibels) { return kt_pow(10, decibels / 20); }

// `side` is 1 for a low-pass and -1 for a high-pass.
static kt_biquad_shape butterworth_shape(double angle, double side) {
  double c = side > 0 ? 1 / kt_tan(angle / 2) : kt_tan(angle / 2);
  double damping = c * __builtin_sqrt(2);
  double scale = 1 / (1 + damping + c * c);
  return (kt_biquad_shape){
      1,    2 * side * (c * c - 1) * scale, (damping - 1 - c * c) * scale, scale, 2 * side * scale,
      scale};
}

static kt_biquad_shape resonant_shape(double angle, float width, double side) {
  double d = kt_tan(angle * (width > 0.001F ? width : 0.001F) / 2);
  double c = (1 - d) / (1 + d);
  double back1 = (1 + c) * kt_cos(angle);
  return (kt_biquad_shape){(1 + c - side * back1) / 4, back1, -c, 1, 2 * side, 1};
}

// `dry` times the input plus `band` times its band.
static kt_biquad_shape band_shape(double angle, double width, double dry, double band) {
  double c = kt_tan(angle * width / 2);
  double back1 = 2 * kt_cos(angle) / (1 + c);
  double back2 = (c - 1) / (1 + c);
  band *= c / (1 + c);
  return (kt_biquad_shape){1, back1, back2, dry + band, -dry * back1, -dry * back2 - band};
}

static kt_biquad_shape ringing_shape(double angle, double radius, double level) {
  double squared = radius * radius;
  return (kt_biquad_shape){1,     4 * squared * kt_cos(angle) / (1 + squared), -squared, level, 0,
                           -level};
}

// From a transfer function's numerator and denominator.
static kt_biquad_shape ratio_shape(double b0, double b1, double b2, double a0, double a1,
                                   double a2) {
  return (kt_biquad_shape){1, -a1 / a0, -a2 / a0, b0 / a0, b1 / a0, b2 / a0};
}

// A high shelf is a low one mirrored about a quarter of the sample rate: `side` is then -1.
static kt_biquad_shape shelf_shape(double angle, double slope, double a, double side) {
  double cosine = side * kt_cos(angle);
  double edge = kt_sin(angle) * __builtin_sqrt(a * ((a + 1 / a) * (slope - 1) + 2));
  double zeros = a + 1 - (a - 1) * cosine;
  double poles = a + 1 + (a - 1) * cosine;
  return ratio_shape(a * (zeros + edge), 2 * side * a * (a - 1 - (a + 1) * cosine),
                     a * (zeros - edge), poles + edge, -2 * side * (a - 1 + (a + 1) * cosine),
                     poles - edge);
}

static kt_biquad_shape cookbook_shape(filter_design design, double angle, double width,
                                      double decibels) {
  double a = design >= FILTER_PEAK ? filter_gain(decibels / 2) : 1;
  if (design >= FILTER_LOW_SHELF)
    return shelf_shape(angle, width, a, design == FILTER_LOW_SHELF ? 1 : -1);
  double sine = kt_sin(angle);
  double middle = -2 * kt_cos(angle);
  if (design == FILTER_BAND_PASS || design == FILTER_BAND_STOP) {
    double growth = kt_exp2(width / 2 * angle / sine); // their width is in octaves
    width = growth - 1 / growth;
  }
  double alpha = sine * width / 2;
  double outer = 1;
  double tilt = 0;
  double inner = middle;
  if (design == FILTER_LOW_PASS || design == FILTER_HIGH_PASS) {
    inner = middle / 2 + (design == FILTER_LOW_PASS ? 1 : -1);
    outer = __builtin_fabs(inner) / 2;
  } else if (design == FILTER_BAND_PASS) {
    outer = inner = 0;
    tilt = alpha;
  } else if (design != FILTER_BAND_STOP) {
    tilt = design == FILTER_PEAK ? alpha * a : -alpha;
  }
  return ratio_shape(outer + tilt, inner, outer - tilt, 1 + alpha / a, middle, 1 - alpha / a);
}

static kt_biquad_shape design_filter(const kt_unit *unit, int frame) {
  float in[6] = {0};
  for (int i = 1; i < unit->ugen->inputs; i++)
    in[i] = kt_at(unit, i, frame);
  double angle = kt_radians(unit, in[FILTER_HERTZ]);
  double width = in[FILTER_WIDTH];
  filter_design design = unit->ugen->variant;
  switch (design) {
  case FILTER_LPF:
  case FILTER_HPF:
    return butterworth_shape(angle, design == FILTER_LPF ? 1 : -1);
  case FILTER_RLPF:
  case FILTER_RHPF:
    return resonant_shape(angle, width, design == FILTER_RLPF ? 1 : -1);
  case FILTER_BPF:
    return band_shape(angle, width, 0, 1);
  case FILTER_BRF:
    return band_shape(angle, width, 1, -1);
  case FILTER_MID_EQ:
    return band_shape(angle, width, 1, filter_gain(in[FILTER_DECIBELS]) - 1);
  case FILTER_RESONZ: {
    double radius = 1 - angle * width / 2;
    return ringing_shape(angle, radius, (1 - radius * radius) / 2);
  }
  case FILTER_RINGZ:
    return ringing_shape(angle, kt_decay_factor(unit, width), 0.5);
  case FILTER_TWO_POLE:
    return (kt_biquad_shape){1, 2 * width * kt_cos(angle), -width * width, 1, 0, 0};
  case FILTER_TWO_ZERO:
    return (kt_biquad_shape){1, 0, 0, 1, -2 * width * kt_cos(angle), width * width};
  case FILTER_SOS:
    return (kt_biquad_shape){1, in[4], in[5], in[1], in[2], in[3]};
  default:
    return cookbook_shape(design, angle, width, in[FILTER_DECIBELS]);
  }
}

static void run_filter(kt_unit *unit, int frames) {
  kt_biquad *filter = unit->state;
  float scratch[KT_SYNTH_BLOCK];
  const float *in = kt_held(unit, FILTER_IN, scratch);
  if (kt_changed(unit, 1, unit->ugen->inputs - 1)) {
    kt_biquad_shape target = design_filter(unit, 0);
    bool is_late = unit->ugen->variant >= FILTER_MID_EQ && unit->ugen->variant < FILTER_SOS;
    if (frames == 1 && (!is_late || unit->voice->block < 0))
      filter->shape = target;
    kt_run_biquad(filter, &target, in, unit->out, frames);
    return;
  }
  double w1 = filter->w1;
  double w2 = filter->w2;
  kt_run_biquad(filter, NULL, in, unit->out, frames);
  if (filter->w1 == w1 && filter->w2 == w2)
    kt_sleep(unit);
}

// As in scsynth, the cookbook filters move on by one frame of their settings in each stride (some
// of them skip another), and so never get to the end of the block.
static void run_modulated_filter(kt_unit *unit, int frames) {
  kt_biquad *filter = unit->state;
  filter_design design = unit->ugen->variant;
  int stride = design == FILTER_SOS ? 1 : KT_BIQUAD_STRIDE;
  bool skips =
      design == FILTER_BAND_PASS || design == FILTER_BAND_STOP || design == FILTER_HIGH_SHELF;
  for (int i = 0; i < frames; i++) {
    if (i % stride == 0 && i + stride <= frames)
      filter->shape = design_filter(unit, i / stride * (skips ? 2 : 1));
    unit->out[i] = kt_biquad_step(filter, kt_at(unit, FILTER_IN, i));
  }
  kt_flush_biquad(filter);
}

static void start_filter(kt_unit *unit) {
  kt_advance(unit);
  // These two have no coefficients yet for their initial sample.
  if (unit->ugen->variant == FILTER_RESONZ || unit->ugen->variant == FILTER_MID_EQ)
    *unit->out = unit->ugen->variant == FILTER_RESONZ ? 0 : kt_in(unit, FILTER_IN);
  bool is_modulated = unit->ugen->variant >= FILTER_SOS;
  for (int i = 1; i < unit->ugen->inputs; i++)
    is_modulated &= kt_varies(unit, i);
  if (is_modulated)
    unit->run = run_modulated_filter;
}

#define KT_FILTER(design, settings)                                                                \
  {                                                                                                \
    .start = start_filter, .run = run_filter, .state = sizeof(kt_biquad),                          \
    .inputs = 1 + (settings), .outputs = 1, .variant = (design)                                    \
  }

const kt_ugen kt_LPF = KT_FILTER(FILTER_LPF, 1);
const kt_ugen kt_HPF = KT_FILTER(FILTER_HPF, 1);
const kt_ugen kt_RLPF = KT_FILTER(FILTER_RLPF, 2);
const kt_ugen kt_RHPF = KT_FILTER(FILTER_RHPF, 2);
const kt_ugen kt_BPF = KT_FILTER(FILTER_BPF, 2);
const kt_ugen kt_BRF = KT_FILTER(FILTER_BRF, 2);
const kt_ugen kt_MidEQ = KT_FILTER(FILTER_MID_EQ, 3);
const kt_ugen kt_Resonz = KT_FILTER(FILTER_RESONZ, 2);
const kt_ugen kt_Ringz = KT_FILTER(FILTER_RINGZ, 2);
const kt_ugen kt_TwoPole = KT_FILTER(FILTER_TWO_POLE, 2);
const kt_ugen kt_TwoZero = KT_FILTER(FILTER_TWO_ZERO, 2);
const kt_ugen kt_SOS = KT_FILTER(FILTER_SOS, 5);
const kt_ugen kt_BLowPass = KT_FILTER(FILTER_LOW_PASS, 2);
const kt_ugen kt_BHiPass = KT_FILTER(FILTER_HIGH_PASS, 2);
const kt_ugen kt_BAllPass = KT_FILTER(FILTER_ALL_PASS, 2);
const kt_ugen kt_BBandPass = KT_FILTER(FILTER_BAND_PASS, 2);
const kt_ugen kt_BBandStop = KT_FILTER(FILTER_BAND_STOP, 2);
const kt_ugen kt_BPeakEQ = KT_FILTER(FILTER_PEAK, 3);
const kt_ugen kt_BLowShelf = KT_FILTER(FILTER_LOW_SHELF, 3);
const kt_ugen kt_BHiShelf = KT_FILTER(FILTER_HIGH_SHELF, 3);

// Formlet is one ringing filter less another that dies sooner.

enum { FORMLET_ATTACK = 2, FORMLET_DECAY };

static void run_formlet(kt_unit *unit, int frames) {
  kt_biquad *filters = unit->state;
  float scratch[KT_SYNTH_BLOCK];
  float attack[KT_SYNTH_BLOCK];
  const float *in = kt_held(unit, FILTER_IN, scratch);
  bool changed = kt_changed(unit, 1, 3);
  for (int i = 0; i < 2; i++) {
    kt_biquad_shape target;
    if (changed) {
      target = ringing_shape(kt_radians(unit, kt_in(unit, FILTER_HERTZ)),
                             kt_decay_factor(unit, kt_in(unit, FORMLET_DECAY - i)), 0.25);
      if (frames == 1)
        filters[i].shape = target;
    }
    kt_run_biquad(&filters[i], changed ? &target : NULL, in, i ? attack : unit->out, frames);
  }
  for (int i = 0; i < frames; i++)
    unit->out[i] -= attack[i];
}

const kt_ugen kt_Formlet = {
    .run = run_formlet, .state = 2 * sizeof(kt_biquad), .inputs = 4, .outputs = 1};

// Klank is a fixed bank of ringing filters.

enum { KLANK_SCALE = 1, KLANK_OFFSET, KLANK_DECAY_SCALE, KLANK_MODES };
enum { KLANK_HERTZ, KLANK_LEVEL, KLANK_SECONDS, KLANK_MODE_INPUTS };

typedef struct {
  kt_biquad *modes;
  int count;
} klank_state;

static void start_klank(kt_unit *unit) {
  klank_state *klank = unit->state;
  klank->count = (unit->input_count - KLANK_MODES) / KLANK_MODE_INPUTS;
  klank->modes = kt_unit_take(unit, klank->count * sizeof(kt_biquad));
  for (int i = 0; klank->modes && i < klank->count; i++) {
    int mode = KLANK_MODES + i * KLANK_MODE_INPUTS;
    // scsynth works in floats here, and their rounding detunes the low modes audibly.
    float scale = kt_radians(unit, kt_in(unit, KLANK_SCALE));
    float offset = kt_radians(unit, kt_in(unit, KLANK_OFFSET));
    float angle = kt_in(unit, mode + KLANK_HERTZ) * scale + offset;
    float seconds = kt_in(unit, mode + KLANK_SECONDS) * kt_in(unit, KLANK_DECAY_SCALE);
    float radius = kt_decay_factor(unit, seconds);
    float squared = radius * radius;
    float cosine = 2 * radius * (float)kt_cos(angle) / (1 + squared);
    float level = kt_in(unit, mode + KLANK_LEVEL) / 4;
    klank->modes[i].shape = (kt_biquad_shape){1, 2 * radius * cosine, -squared, level, 0, -level};
    *unit->out += level * kt_in(unit, FILTER_IN);
  }
}

static void run_klank(kt_unit *unit, int frames) {
  klank_state *klank = unit->state;
  float scratch[KT_SYNTH_BLOCK];
  float ringing[KT_SYNTH_BLOCK];
  const float *in = kt_held(unit, FILTER_IN, scratch);
  kt_fill(unit->out, frames, 0);
  for (int mode = 0; mode < klank->count; mode++) {
    kt_run_biquad(&klank->modes[mode], NULL, in, ringing, frames);
    for (int i = 0; i < frames; i++)
      unit->out[i] += ringing[i];
  }
}

const kt_ugen kt_Klank = {.start = start_klank,
                          .run = run_klank,
                          .state = sizeof(klank_state),
                          .inputs = KLANK_MODES,
                          .outputs = 1};
