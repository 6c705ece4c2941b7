// Filters that are not biquads: FOS, APF, VarLag, and the Hilbert transformer with FreqShift.

#include "synthdef/ugens/biquad.h"
#include "synthdef/ugens/phase.h"
#include "synthdef/ugens/settings.h"

static void run_first_order(kt_unit *unit, int frames) {
  enum { TAP0, TAP1, BACK, COEFFICIENTS };
  double *memory = unit->state;
  kt_ramp ramps[COEFFICIENTS];
  bool follows = true; // within a block, if all are at audio rate
  for (int k = 0; k < COEFFICIENTS; k++) {
    ramps[k] = kt_glide(unit, 1 + k);
    follows &= kt_varies(unit, 1 + k);
  }
  for (int i = 0; i < frames; i++) {
    float c[COEFFICIENTS];
    for (int k = 0; k < COEFFICIENTS; k++)
      c[k] = follows ? kt_at(unit, 1 + k, i) : ramps[k].from + (float)i * ramps[k].slope;
    double w = kt_at(unit, 0, i) + c[BACK] * *memory;
    unit->out[i] = c[TAP0] * w + c[TAP1] * *memory;
    *memory = w;
  }
  *memory = kt_flush(*memory);
}

const kt_ugen kt_FOS = {.run = run_first_order, .state = sizeof(double), .inputs = 4, .outputs = 1};

enum { APF_STRIDES = KT_SYNTH_BLOCK / KT_BIQUAD_STRIDE };

typedef struct {
  double x[2], y[3]; // the newest first
  double back1, back2;
} apf_state;

// It is no true allpass in scsynth: the output that should be two frames old is two, three and one
// frames old by turns.
static void run_apf(kt_unit *unit, int frames) {
  apf_state *apf = unit->state;
  double radius = kt_in(unit, 2);
  double back1 = 2 * radius * kt_cos(kt_radians(unit, kt_in(unit, 1)));
  double back2 = -radius * radius;
  for (int i = 0; i < frames; i++) {
    int stride = i / KT_BIQUAD_STRIDE;
    double share = stride / (double)APF_STRIDES;
    double x = kt_at(unit, 0, i);
    double y = x + (apf->back1 + share * (back1 - apf->back1)) * (apf->y[0] - apf->x[0]) +
               (apf->back2 + share * (back2 - apf->back2)) * (apf->y[(i + 1) % 3] - apf->x[1]);
    unit->out[i] = y;
    *apf = (apf_state){{x, apf->x[0]}, {kt_flush(y), apf->y[0], apf->y[1]}, apf->back1, apf->back2};
  }
  apf->back1 = back1;
  apf->back2 = back2;
}

const kt_ugen kt_APF = {.run = run_apf, .state = sizeof(apf_state), .inputs = 3, .outputs = 1};

// VarLag draws a line to each new value of its input. sclang makes its other shapes from EnvGen.

enum { VAR_LAG_IN, VAR_LAG_SECONDS, VAR_LAG_FIRST, VAR_LAG_INPUTS };

typedef struct {
  double level, slope;
  int32_t frames_left;
} var_lag_state;

static void start_var_lag(kt_unit *unit) {
  var_lag_state *lag = unit->state;
  lag->level = *unit->out = kt_in(unit, VAR_LAG_FIRST);
  lag->frames_left =
      kt_int_within(kt_in(unit, VAR_LAG_SECONDS) * kt_sample_rate(unit), 1, INT32_MAX);
  lag->slope = (kt_in(unit, VAR_LAG_IN) - lag->level) / lag->frames_left;
}

static void run_var_lag(kt_unit *unit, int frames) {
  var_lag_state *lag = unit->state;
  float target = kt_in(unit, VAR_LAG_IN);
  float seconds = kt_in(unit, VAR_LAG_SECONDS);
  float stretch = seconds / unit->in[VAR_LAG_SECONDS].last;
  bool is_retimed = kt_changed(unit, VAR_LAG_SECONDS, 1);
  if (kt_changed(unit, VAR_LAG_IN, 1)) {
    lag->frames_left = kt_int_within(seconds * kt_sample_rate(unit), 1, INT32_MAX);
    lag->slope = (target - lag->level) / lag->frames_left;
  } else if (is_retimed && lag->frames_left) {
    lag->frames_left = kt_int_within((float)lag->frames_left * stretch, 1, INT32_MAX);
    lag->slope /= stretch;
  }
  for (int i = 0; i < frames; i++) {
    unit->out[i] = lag->level;
    lag->level = lag->frames_left ? lag->level + lag->slope : target;
    lag->frames_left -= lag->frames_left > 0;
  }
}

const kt_ugen kt_VarLag = {.start = start_var_lag,
                           .run = run_var_lag,
                           .state = sizeof(var_lag_state),
                           .inputs = VAR_LAG_INPUTS,
                           .outputs = 1};

// Two chains of first-order allpasses, whose phases differ by 90 degrees from 15 Hz up. The poles
// are Bernie Hutchins's, in units of that.

enum { HILBERT_STAGES = 6 };

typedef struct {
  kt_f64x2 poles[HILBERT_STAGES], memories[HILBERT_STAGES]; // a lane for each chain
  uint32_t phase;                                           // FreqShift's
} hilbert_state;

enum { SHIFTER_HERTZ = 1, SHIFTER_RADIANS };

static uint32_t shifter_phase(float radians) {
  return kt_to_int(radians * (KT_CYCLE / (2 * KT_PI)));
}

static void start_hilbert(kt_unit *unit) {
  static const float corners[HILBERT_STAGES][2] = {
      {0.3609F, 1.2524F},   {2.7412F, 5.5671F},     {11.1573F, 22.3423F},
      {44.7581F, 89.6271F}, {179.6242F, 364.7914F}, {798.4578F, 2770.1114F},
  };
  hilbert_state *hilbert = unit->state;
  for (int i = 0; i < HILBERT_STAGES; i++) {
    kt_f64x2 angles = (kt_f64x2){corners[i][0], corners[i][1]} * (kt_radians(unit, 15) / 2);
    hilbert->poles[i] = (1 - angles) / (1 + angles);
  }
  // FreqShift's initial sample is at phase 0, and without an audio wire it goes on from there.
  uint32_t offset = unit->ugen->variant ? shifter_phase(kt_in(unit, SHIFTER_RADIANS)) : 0;
  hilbert->phase = -offset;
  kt_advance(unit);
  if (offset && (kt_varies(unit, SHIFTER_HERTZ) || kt_varies(unit, SHIFTER_RADIANS)))
    hilbert->phase += offset;
}

// The variant is 1 for FreqShift, which turns the pair by an oscillator's phase.
static void run_hilbert(kt_unit *unit, int frames) {
  hilbert_state *hilbert = unit->state;
  bool shifts = unit->ugen->variant;
  float scratch[KT_SYNTH_BLOCK];
  const float *offsets = shifts ? kt_ramped(unit, SHIFTER_RADIANS, scratch) : NULL;
  for (int i = 0; i < frames; i++) {
    kt_f64x2 pair = {kt_at(unit, 0, i), kt_at(unit, 0, i)};
    for (int stage = 0; stage < HILBERT_STAGES; stage++) {
      kt_f64x2 w = pair + hilbert->poles[stage] * hilbert->memories[stage];
      pair = hilbert->memories[stage] - hilbert->poles[stage] * w;
      hilbert->memories[stage] = w;
    }
    if (shifts) {
      uint32_t phase = hilbert->phase + shifter_phase(offsets[i]);
      kt_f32x4 turn = kt_sines((kt_u32x4){phase + KT_CYCLE / 4, phase});
      unit->out[i] = pair[0] * turn[0] + pair[1] * turn[1];
      hilbert->phase += kt_phase_step(unit, kt_at(unit, SHIFTER_HERTZ, i));
    } else {
      unit->out[i] = pair[0];
      kt_out(unit, 1)[i] = pair[1];
    }
  }
  for (int i = 0; i < HILBERT_STAGES; i++)
    hilbert->memories[i] =
        (kt_f64x2){kt_flush(hilbert->memories[i][0]), kt_flush(hilbert->memories[i][1])};
}

#define KT_HILBERT .start = start_hilbert, .run = run_hilbert, .state = sizeof(hilbert_state)

const kt_ugen kt_Hilbert = {KT_HILBERT, .inputs = 1, .outputs = 2};
const kt_ugen kt_FreqShift = {KT_HILBERT, .inputs = 3, .outputs = 1, .variant = 1};
