// The band-limited oscillators. Blip is the mean of N harmonic cosines, which comes to
// (sin((2N + 1) x) / sin x - 1) / 2N, where x is half the phase. Saw is its leaky integral, and
// Pulse that of the difference of two. When N changes, the old and the new fade across one block.

#include "synthdef/ugens/phase.h"

enum { HARMONIC_BLIP, HARMONIC_SAW, HARMONIC_PULSE };

#define HARMONIC_LEAK 0.999F

typedef struct {
  uint32_t phase, step;
  uint32_t width; // Pulse: the phase between its two edges
  int32_t count;
  float hertz;
  float level;
} harmonic_osc;

static int32_t harmonics_that_fit(const kt_unit *unit) {
  return kt_to_int(kt_sample_rate(unit) / 2 / kt_in(unit, 0));
}

static int32_t harmonic_count(const kt_unit *unit) {
  int32_t most = harmonics_that_fit(unit);
  if (unit->ugen->variant != HARMONIC_BLIP)
    return most;
  int32_t wanted = kt_to_int(kt_in(unit, 1));
  return wanted > most ? most : kt_most(wanted, 1);
}

// scsynth interpolates 1 / sin x in a table of 8192 steps, except within 9 of a pole. The chords
// lie above the curve, and the integrals turn that into an offset. Far from a pole it is nothing.
KT_INLINE kt_f32x4 table_cosecants(kt_u32x4 phases, kt_f32x4 sines) {
  const float step = 2 * KT_PI / 8192;
  kt_f32x4 exact = 1 / sines;
  kt_f32x4 past = kt_to_float((kt_i32x4)(phases & 0xFFFF)) * (step / 0x10000);
  kt_f32x4 excess = past * (step - past) * exact * (exact * exact);
  return exact + (kt_f32x4)((kt_i32x4)excess & (kt_abs(sines) > 9 * step));
}

KT_OUTLINE void write_blips(float *out, int frames, uint32_t phase, uint32_t step, int32_t count) {
  kt_u32x4 phases = phase + step * (kt_u32x4){0, 1, 2, 3};
  uint32_t multiple = 2 * (uint32_t)count + 1;
  kt_u32x4 multiples = phases * multiple;
  float scale = 0.5F / (float)count;
  for (int i = 0; i < frames; i += KT_LANES) {
    kt_f32x4 below = kt_sines(phases);
    kt_f32x4 above = kt_sines(multiples);
    kt_f32x4 blips;
    if (kt_any(kt_abs(below) < 0.06F)) {
      blips = (above * table_cosecants(phases, below) - 1) * scale;
      blips = kt_select(kt_abs(below) < 0.0005F, kt_splat(1), blips);
    } else {
      blips = (above / below - 1) * scale;
    }
    kt_store(out + i, blips);
    phases += step * KT_LANES;
    multiples += step * KT_LANES * multiple;
  }
}

static void write_fading_blips(float *out, int frames, uint32_t phase, uint32_t step,
                               int32_t old_count, int32_t count) {
  write_blips(out, frames, phase, step, count);
  if (count == old_count)
    return;
  float old[KT_SYNTH_BLOCK];
  write_blips(old, frames, phase, step, old_count);
  for (int i = 0; i < frames; i++)
    out[i] = old[i] + (out[i] - old[i]) * ((float)i / KT_SYNTH_BLOCK);
}

// Of `rises` less `falls`, four frames at a time: each lane first gathers those before it.
static float integrate_blips(float *out, const float *rises, const float *falls, int frames,
                             float level) {
  const float leak = HARMONIC_LEAK;
  if (frames == 1)
    return *out = *rises - *falls + leak * level;
  const kt_f32x4 leaks = {leak, leak * leak, leak * leak * leak, leak * leak * leak * leak};
  const kt_f32x4 none = {0};
  kt_f32x4 last = kt_splat(level);
  KT_UNROLL(2)
  for (int i = 0; i < KT_SYNTH_BLOCK; i += KT_LANES) {
    kt_f32x4 sums = kt_load(rises + i) - kt_load(falls + i);
    sums += __builtin_shufflevector(none, sums, 3, 4, 5, 6) * leaks[0];
    sums += __builtin_shufflevector(none, sums, 2, 3, 4, 5) * leaks[1];
    sums += last * leaks;
    kt_store(out + i, sums);
    last = __builtin_shufflevector(sums, sums, 3, 3, 3, 3);
  }
  return last[0];
}

static void run_harmonic_osc(kt_unit *unit, int frames) {
  static const float no_falls[KT_SYNTH_BLOCK];
  harmonic_osc *osc = unit->state;
  int variant = unit->ugen->variant;
  float hertz = kt_in(unit, 0);
  int32_t count = osc->count;
  uint32_t step = osc->step;
  if (hertz != osc->hertz || variant == HARMONIC_BLIP) {
    count = harmonic_count(unit);
    step = osc->step = kt_phase_step(unit, hertz / 2);
    bool lags = variant == HARMONIC_BLIP ? kt_to_int(kt_in(unit, 1)) > count : count != osc->count;
    if (lags && osc->hertz > hertz)
      step = kt_phase_step(unit, osc->hertz / 2);
  }

  float rises[KT_SYNTH_BLOCK];
  float falls[KT_SYNTH_BLOCK];
  write_fading_blips(rises, frames, osc->phase, step, osc->count, count);
  if (variant == HARMONIC_PULSE) {
    uint32_t width = kt_to_int(kt_in(unit, 1) * (KT_CYCLE / 2.0));
    uint32_t widening = (int32_t)(width - osc->width) / KT_SYNTH_BLOCK;
    write_fading_blips(falls, frames, osc->phase + osc->width, step + widening, osc->count, count);
    osc->width = width;
  }
  if (variant == HARMONIC_BLIP)
    memcpy(unit->out, rises, frames * sizeof(float));
  else
    osc->level = integrate_blips(unit->out, rises, variant == HARMONIC_PULSE ? falls : no_falls,
                                 frames, osc->level);
  osc->phase += step * frames;
  osc->count = count;
  osc->hertz = hertz;
}

static void start_harmonic_osc(kt_unit *unit) {
  int variant = unit->ugen->variant;
  *(harmonic_osc *)unit->state = (harmonic_osc){
      .step = kt_phase_step(unit, kt_in(unit, 0) / 2),
      .count = variant == HARMONIC_BLIP ? kt_most(harmonic_count(unit), 1) : harmonic_count(unit),
      .hertz = kt_in(unit, 0),
      .level = variant == HARMONIC_SAW ? -0.46F : 0,
  };
  if (variant != HARMONIC_PULSE)
    kt_peek(unit);
}

#define KT_HARMONIC_OSC(kind, input_count)                                                         \
  {                                                                                                \
    .start = start_harmonic_osc, .run = run_harmonic_osc, .state = sizeof(harmonic_osc),           \
    .inputs = (input_count), .outputs = 1, .variant = (kind)                                       \
  }

const kt_ugen kt_Blip = KT_HARMONIC_OSC(HARMONIC_BLIP, 2);
const kt_ugen kt_Saw = KT_HARMONIC_OSC(HARMONIC_SAW, 1);
const kt_ugen kt_Pulse = KT_HARMONIC_OSC(HARMONIC_PULSE, 2);
