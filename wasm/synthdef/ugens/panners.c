// Panners and crossfades. Each weighs one or two signals by a pair of gains, which follow from a
// position and a level, and then keeps the two apart or adds them.

#include "synthdef/ugens/phase.h"

enum { PAN_TWO_SIGNALS = 1, PAN_SUMS = 2, PAN_LINEAR = 4 };

typedef struct {
  float gains[2];
  float position, level;
} panner_state;

static int position_input(const kt_unit *unit) {
  return unit->ugen->variant & PAN_TWO_SIGNALS ? 2 : 1;
}

// LinXFade2 has no level.
static float panner_level(const kt_unit *unit) {
  int input = position_input(unit) + 1;
  return input < unit->ugen->inputs ? kt_in(unit, input) : 1;
}

static void find_pan_gains(const kt_unit *unit, float position, float level, float gains[2]) {
  if (unit->ugen->variant & PAN_LINEAR) {
    gains[1] = level * ((float)kt_clip(position, -1, 1) * 0.5F + 0.5F);
    gains[0] = level - gains[1];
  } else {
    // A quarter of a sine, in 2048 steps.
    uint32_t step = kt_int_within(1024 * position + 1024 + 0.5F, 0, 2048);
    kt_f32x4 sines = kt_sines((kt_u32x4){2048 - step, step} * (KT_CYCLE / 8192)) * level;
    gains[0] = sines[0];
    gains[1] = sines[1];
  }
}

static void write_weighed(float *out, const float *in, int frames, float from, float to) {
  if (frames == 1)
    *out = *in * from;
  else
    kt_write_scaled(out, in, from, (to - from) / KT_SYNTH_BLOCK);
}

static void run_panner(kt_unit *unit, int frames) {
  panner_state *pan = unit->state;
  int input = position_input(unit);
  bool sums = unit->ugen->variant & PAN_SUMS;
  float scratch[3][KT_SYNTH_BLOCK];
  const float *in[2] = {kt_held(unit, 0, scratch[0]), kt_held(unit, input - 1, scratch[1])};
  float *out[2] = {unit->out, sums ? scratch[2] : kt_out(unit, 1)};
  panner_state old = *pan;
  pan->position = kt_in(unit, input);
  pan->level = panner_level(unit);

  if (unit->in[input].mask) {
    float slope = (pan->level - old.level) / KT_SYNTH_BLOCK;
    for (int i = 0; i < frames; i++) {
      find_pan_gains(unit, kt_at(unit, input, i), old.level + slope * (float)i, pan->gains);
      for (int side = 0; side < 2; side++)
        out[side][i] = in[side][i] * pan->gains[side];
    }
  } else {
    if (pan->position != old.position || pan->level != old.level)
      find_pan_gains(unit, pan->position, pan->level, pan->gains);
    for (int side = 0; side < 2; side++)
      write_weighed(out[side], in[side], frames, old.gains[side], pan->gains[side]);
  }
  for (int i = 0; sums && i < frames; i++)
    out[0][i] += out[1][i];
}

// Most panners stand still.
static void run_pan2(kt_unit *unit, int frames) {
  const panner_state *pan = unit->state;
  if (pan->position != kt_in(unit, 1) || pan->level != kt_in(unit, 2)) {
    run_panner(unit, frames);
    return;
  }
  kt_write_scaled(unit->out, unit->in[0].at, pan->gains[0], 0);
  kt_write_scaled(unit->out + KT_SYNTH_BLOCK, unit->in[0].at, pan->gains[1], 0);
}

static void start_panner(kt_unit *unit) {
  panner_state *pan = unit->state;
  pan->position = kt_in(unit, position_input(unit));
  pan->level = panner_level(unit);
  find_pan_gains(unit, pan->position, pan->level, pan->gains);
  kt_advance(unit);
  if (position_input(unit) == 1 && kt_varies(unit, 0) && !kt_varies(unit, 1))
    unit->run = run_pan2;
}

#define KT_PANNER(kind, input_count)                                                               \
  {                                                                                                \
    .start = start_panner, .run = run_panner, .state = sizeof(panner_state),                       \
    .inputs = (input_count), .outputs = (kind)&PAN_SUMS ? 1 : 2, .variant = (kind)                 \
  }

const kt_ugen kt_Pan2 = KT_PANNER(0, 3);
const kt_ugen kt_LinPan2 = KT_PANNER(PAN_LINEAR, 3);
const kt_ugen kt_Balance2 = KT_PANNER(PAN_TWO_SIGNALS, 4);
const kt_ugen kt_XFade2 = KT_PANNER(PAN_TWO_SIGNALS | PAN_SUMS, 4);
const kt_ugen kt_LinXFade2 = KT_PANNER(PAN_TWO_SIGNALS | PAN_SUMS | PAN_LINEAR, 3);
