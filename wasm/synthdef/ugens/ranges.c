// Units that choose, confine, map or convert a signal.

#include "synthdef/unit.h"

static int selected_input(const kt_unit *unit, int frame) {
  return 1 + kt_least(kt_most(kt_to_int(kt_at(unit, 0, frame)), 0), unit->input_count - 2);
}

static void run_select(kt_unit *unit, int frames) {
  int input = selected_input(unit, 0);
  if (frames > 1 && !kt_varies(unit, 0) && kt_varies(unit, input)) {
    kt_copy_block(unit->out, unit->in[input].at);
    return;
  }
  for (int i = 0; i < frames; i++)
    unit->out[i] = kt_at(unit, selected_input(unit, i), i);
  kt_sleep(unit);
}

const kt_ugen kt_Select = {.run = run_select, .inputs = 2, .outputs = 1};

enum { RANGE_CLIPS, RANGE_WRAPS, RANGE_FOLDS };

static void run_confiner(kt_unit *unit, int frames) {
  float scratch[3][KT_SYNTH_BLOCK];
  const float *in = kt_held(unit, 0, scratch[0]);
  const float *low = kt_ramped(unit, 1, scratch[1]);
  const float *high = kt_ramped(unit, 2, scratch[2]);
  int variant = unit->ugen->variant;
  for (int i = 0; i < frames; i++) {
    if (variant == RANGE_CLIPS) {
      float x = high[i] < in[i] ? high[i] : in[i];
      unit->out[i] = x < low[i] ? low[i] : x;
    } else {
      unit->out[i] = (variant == RANGE_WRAPS ? kt_wrap : kt_fold)(in[i], low[i], high[i]);
    }
  }
  kt_sleep(unit);
}

const kt_ugen kt_Clip = {.run = run_confiner, .inputs = 3, .outputs = 1, .variant = RANGE_CLIPS};
const kt_ugen kt_Wrap = {.run = run_confiner, .inputs = 3, .outputs = 1, .variant = RANGE_WRAPS};
const kt_ugen kt_Fold = {.run = run_confiner, .inputs = 3, .outputs = 1, .variant = RANGE_FOLDS};

static void run_in_range(kt_unit *unit, int frames) {
  for (int i = 0; i < frames; i++)
    unit->out[i] = kt_at(unit, 0, i) >= kt_in(unit, 1) && kt_at(unit, 0, i) <= kt_in(unit, 2);
  kt_sleep(unit);
}

const kt_ugen kt_InRange = {.run = run_in_range, .inputs = 3, .outputs = 1};

static void run_lin_exp(kt_unit *unit, int frames) {
  for (int i = 0; i < frames; i++) {
    float scale = 1 / (kt_at(unit, 2, i) - kt_at(unit, 1, i));
    float share = kt_at(unit, 0, i) * scale - kt_at(unit, 1, i) * scale;
    float low = kt_at(unit, 3, i);
    unit->out[i] = low * (float)kt_power(kt_at(unit, 4, i) / low, share);
  }
  kt_sleep(unit);
}

const kt_ugen kt_LinExp = {.run = run_lin_exp, .inputs = 5, .outputs = 1};

static void run_amp_comp(kt_unit *unit, int frames) {
  for (int i = 0; i < frames; i++) {
    float ratio = kt_in(unit, 1) / kt_at(unit, 0, i);
    unit->out[i] = __builtin_copysign(kt_power(__builtin_fabsf(ratio), kt_in(unit, 2)), ratio);
  }
  kt_sleep(unit);
}

const kt_ugen kt_AmpComp = {.run = run_amp_comp, .inputs = 3, .outputs = 1};

static void run_k2a(kt_unit *unit, int frames) {
  kt_ramp ramp = kt_glide(unit, 0);
  for (int i = 0; i < frames; i++)
    unit->out[i] = ramp.from + (float)i * ramp.slope;
}

static void run_first_frame(kt_unit *unit, int frames) {
  kt_fill(unit->out, frames, kt_in(unit, 0));
  kt_sleep(unit);
}

const kt_ugen kt_K2A = {.run = run_k2a, .inputs = 1, .outputs = 1};
const kt_ugen kt_A2K = {.run = run_first_frame, .inputs = 1, .outputs = 1};
const kt_ugen kt_DC = {.run = run_first_frame, .inputs = 1, .outputs = 1};
