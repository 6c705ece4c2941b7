#include "synthdef/unit.h"

void kt_fill(float *out, int frames, float value) {
  if (frames == KT_SYNTH_BLOCK) {
    KT_UNROLL_FOR_SPEED(16)
    for (int i = 0; i < KT_SYNTH_BLOCK; i += KT_LANES)
      kt_store(out + i, kt_splat(value));
    return;
  }
  KT_PLAIN_LOOP
  for (int i = 0; i < frames; i++)
    out[i] = value;
}

const float *kt_held(const kt_unit *unit, int input, float scratch[KT_SYNTH_BLOCK]) {
  if (unit->in[input].mask || !kt_is_audio(unit))
    return unit->in[input].at;
  kt_fill(scratch, KT_SYNTH_BLOCK, kt_in(unit, input));
  return scratch;
}

const float *kt_ramped(kt_unit *unit, int input, float scratch[KT_SYNTH_BLOCK]) {
  if (unit->in[input].mask || !kt_is_audio(unit))
    return unit->in[input].at;
  kt_ramp ramp = kt_glide(unit, input);
  if (ramp.slope == 0) {
    kt_fill(scratch, KT_SYNTH_BLOCK, ramp.from);
    return scratch;
  }
  kt_f32x4 frames = {0, 1, 2, 3};
  KT_PLAIN_LOOP
  for (int i = 0; i < KT_SYNTH_BLOCK; i += KT_LANES, frames += (float)KT_LANES)
    kt_store(scratch + i, ramp.from + frames * ramp.slope);
  return scratch;
}

const float *kt_lagging(kt_unit *unit, int input, float scratch[KT_SYNTH_BLOCK]) {
  if (kt_is_audio(unit))
    return kt_ramped(unit, input, scratch);
  *scratch = unit->in[input].last;
  unit->in[input].last = kt_in(unit, input);
  return scratch;
}

void kt_copy_block(float *to, const float *from) {
  KT_UNROLL(16)
  for (int i = 0; i < KT_SYNTH_BLOCK; i += KT_LANES)
    kt_store(to + i, kt_load(from + i));
}

void kt_add_block(float *out, const float *a, const float *b) {
  KT_UNROLL_FOR_SPEED(16)
  for (int i = 0; i < KT_SYNTH_BLOCK; i += KT_LANES)
    kt_store(out + i, kt_load(a + i) + kt_load(b + i));
}

void kt_write_scaled(float *out, const float *in, float from, float slope) {
  if (slope == 0) {
    KT_UNROLL_FOR_SPEED(16)
    for (int i = 0; i < KT_SYNTH_BLOCK; i += KT_LANES)
      kt_store(out + i, kt_load(in + i) * from);
    return;
  }
  kt_f32x4 gains = from + slope * (kt_f32x4){0, 1, 2, 3};
  kt_f32x4 next = gains + slope * KT_LANES;
  KT_UNROLL_FOR_SPEED(8)
  for (int i = 0; i < KT_SYNTH_BLOCK; i += 2 * KT_LANES) {
    kt_store(out + i, kt_load(in + i) * gains);
    kt_store(out + i + KT_LANES, kt_load(in + i + KT_LANES) * next);
    gains += slope * (2 * KT_LANES);
    next += slope * (2 * KT_LANES);
  }
}

void kt_advance(kt_unit *unit) { unit->run(unit, 1); }

float kt_pull(kt_unit *unit, int input, int frame) {
  const kt_input *in = &unit->in[input];
  if (in->rate != KT_DEMAND_RATE)
    return kt_at(unit, input, frame);
  if (!kt_may_pull(unit))
    return KT_NAN;
  unit->voice->pulls_left--;
  // A unit that got no memory has become a scalar.
  kt_unit *origin = in->origin;
  return *origin->out = origin->rate == KT_DEMAND_RATE ? origin->ugen->pull(origin, frame) : KT_NAN;
}

void kt_refresh(kt_unit *unit, int input, int frame, double *value) {
  float next = kt_pull(unit, input, frame);
  *value = kt_is_nan(next) ? *value : next;
}

void kt_rewind(kt_unit *unit, int input) {
  kt_unit *origin = unit->in[input].origin;
  if (!origin || origin->rate != KT_DEMAND_RATE || !kt_may_pull(unit))
    return;
  unit->voice->pulls_left--;
  if (origin->ugen->rewind)
    origin->ugen->rewind(origin);
}
