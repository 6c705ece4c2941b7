// Sine oscillators.

#include "synthdef/unit.h"

static void run_sin_osc(kt_unit *unit, int frames) {
  uint32_t *phase = unit->state;
  float scratch[KT_SYNTH_BLOCK];
  const float *offset = kt_ramped(unit, 1, scratch);
  for (int i = 0; i < frames; i++) {
    unit->out[i] = kt_sin_turns(*phase * 0x1p-29 + offset[i] / (2 * KT_PI));
    *phase += kt_to_int(kt_at(unit, 0, i) * (0x1p29 * kt_sample_seconds(unit)));
  }
}

const kt_ugen kt_SinOsc = {
    .start = kt_peek, .run = run_sin_osc, .state = sizeof(uint32_t), .inputs = 2, .outputs = 1};
