// Oscillators made of sines.

#include "synthdef/ugens/phase.h"

static double sine_at(uint32_t phase) { return kt_sin_turns(phase / (double)KT_CYCLE); }

static uint32_t phase_of_radians(double radians) {
  return kt_to_int(radians * (KT_CYCLE / (2 * KT_PI)));
}

typedef struct {
  uint32_t phase;
  float offset; // the phase input in the last block
} sin_osc;

// With neither input at audio rate, a change of phase is a change of frequency for one block.
static void run_steady_sin_osc(kt_unit *unit, int frames) {
  sin_osc *osc = unit->state;
  uint32_t step = kt_phase_step(unit, kt_in(unit, 0));
  if (kt_in(unit, 1) != osc->offset)
    step += phase_of_radians((kt_in(unit, 1) - osc->offset) / (float)kt_block_frames(unit));
  osc->offset = kt_in(unit, 1);
  kt_u32x4 phases = osc->phase + step * (kt_u32x4){0, 1, 2, 3};
  if (frames == 1) {
    *unit->out = kt_sines(phases)[0];
    osc->phase = phases[1];
    return;
  }
  float *out = unit->out;
  KT_UNROLL(4)
  for (int i = 0; i < KT_SYNTH_BLOCK; i += KT_LANES, phases += step * KT_LANES)
    kt_store(out + i, kt_sines(phases));
  osc->phase = phases[0];
}

enum { SIN_OSC_VECTORS = KT_SYNTH_BLOCK / KT_LANES };

KT_OUTLINE void write_whole_phases_of(kt_u32x4 *phases, const float *in, double scale,
                                      bool is_still) {
  for (int i = 0; i < (is_still ? 1 : SIN_OSC_VECTORS); i++, in += KT_LANES)
    phases[i] = kt_whole_phases(kt_load(in), scale);
  if (!is_still)
    return;
  kt_u32x4 first = *phases;
  KT_UNROLL_FOR_SPEED(15)
  for (int i = 1; i < SIN_OSC_VECTORS; i++)
    phases[i] = first;
}

static void run_modulated_sin_osc(kt_unit *unit, int frames) {
  sin_osc *osc = unit->state;
  if (frames == 1) {
    float radians = unit->in[1].mask ? kt_in(unit, 1) : osc->offset;
    *unit->out = sine_at(osc->phase + phase_of_radians(radians));
    osc->offset = kt_in(unit, 1);
    osc->phase += kt_phase_step(unit, kt_in(unit, 0));
    return;
  }
  float scratch[KT_SYNTH_BLOCK];
  kt_u32x4 steps[SIN_OSC_VECTORS];
  kt_u32x4 offsets[SIN_OSC_VECTORS];
  write_whole_phases_of(steps, kt_held(unit, 0, scratch), KT_CYCLE / (double)KT_SYNTH_RATE,
                        !unit->in[0].mask);
  bool is_still = !unit->in[1].mask && unit->in[1].last == kt_in(unit, 1);
  write_whole_phases_of(offsets, kt_ramped(unit, 1, scratch), KT_CYCLE / (2 * KT_PI), is_still);
  float *out = unit->out;
  const kt_u32x4 none = {0};
  kt_u32x4 phase = none + osc->phase;
  for (int i = 0; i < SIN_OSC_VECTORS; i++, out += KT_LANES) {
    kt_u32x4 sums = steps[i] + __builtin_shufflevector(none, steps[i], 3, 4, 5, 6);
    sums += __builtin_shufflevector(none, sums, 2, 3, 4, 5) + phase;
    kt_store(out, kt_sines(sums - steps[i] + offsets[i]));
    phase = __builtin_shufflevector(sums, sums, 3, 3, 3, 3);
  }
  osc->phase = phase[0];
}

static void start_sin_osc(kt_unit *unit) {
  sin_osc *osc = unit->state;
  osc->offset = kt_in(unit, 1);
  if (unit->in[0].mask || unit->in[1].mask)
    unit->run = run_modulated_sin_osc;
  else
    osc->phase = phase_of_radians(osc->offset);
  kt_peek(unit);
}

const kt_ugen kt_SinOsc = {.start = start_sin_osc,
                           .run = run_steady_sin_osc,
                           .state = sizeof(sin_osc),
                           .inputs = 2,
                           .outputs = 1};

typedef struct {
  uint32_t phase;
  float last, feedback;
} feedback_osc;

static void start_feedback_osc(kt_unit *unit) {
  ((feedback_osc *)unit->state)->feedback = kt_in(unit, 1);
  kt_peek(unit);
}

static void run_feedback_osc(kt_unit *unit, int frames) {
  feedback_osc osc = *(feedback_osc *)unit->state;
  float slope = (kt_in(unit, 1) - osc.feedback) / (float)frames;
  for (int i = 0; i < frames; i++) {
    float feedback = osc.feedback + slope * (float)i;
    uint32_t phase = osc.phase + phase_of_radians(feedback * osc.last);
    unit->out[i] = osc.last = kt_sines((kt_u32x4){phase})[0];
    osc.phase += kt_phase_step(unit, kt_in(unit, 0));
  }
  osc.feedback = kt_in(unit, 1);
  *(feedback_osc *)unit->state = osc;
}

const kt_ugen kt_SinOscFB = {.start = start_feedback_osc,
                             .run = run_feedback_osc,
                             .state = sizeof(feedback_osc),
                             .inputs = 2,
                             .outputs = 1};

// A filter that rings for ever: each sample is `gain` times the last, less the one before.
typedef struct {
  double gain, last, before;
  float hertz;
} ringing_sine;

static double turns_per_frame(const kt_unit *unit, double hertz) {
  return hertz * kt_sample_seconds(unit);
}

// scsynth rounds this to a float, which detunes low sines, but not after a change of frequency.
static double ringing_gain(double step) { return (float)(2 * kt_sin_turns(step + 0.25)); }

// Its next sample is at `radians`.
static ringing_sine ringing_sine_at(const kt_unit *unit, float hertz, double level,
                                    double radians) {
  double step = turns_per_frame(unit, hertz);
  double turns = radians / (2 * KT_PI) - step;
  return (ringing_sine){ringing_gain(step), level * kt_sin_turns(turns),
                        level * kt_sin_turns(turns - step), hertz};
}

static void add_ringing_sine(ringing_sine *sine, float *out, int frames) {
  ringing_sine now = *sine;
  for (int i = 0; i < frames; i++) {
    double next = now.gain * now.last - now.before;
    now.before = now.last;
    out[i] += (float)(now.last = next);
  }
  *sine = now;
}

static void start_fast_sin_osc(kt_unit *unit) {
  ringing_sine *sine = unit->state;
  *sine = ringing_sine_at(unit, kt_in(unit, 0), 1, kt_in(unit, 1));
  *unit->out = kt_sin(kt_in(unit, 1));
}

static void run_fast_sin_osc(kt_unit *unit, int frames) {
  ringing_sine *sine = unit->state;
  if (sine->hertz != kt_in(unit, 0)) {
    sine->hertz = kt_in(unit, 0);
    sine->gain = 2 * kt_sin_turns(turns_per_frame(unit, sine->hertz) + 0.25);
  }
  kt_fill(unit->out, frames, 0);
  add_ringing_sine(sine, unit->out, frames);
}

const kt_ugen kt_FSinOsc = {.start = start_fast_sin_osc,
                            .run = run_fast_sin_osc,
                            .state = sizeof(ringing_sine),
                            .inputs = 2,
                            .outputs = 1};

static int klang_partials(const kt_unit *unit) { return (unit->input_count - 2) / 3; }

static void start_klang(kt_unit *unit) {
  ringing_sine *sines = kt_unit_take(unit, (double)klang_partials(unit) * sizeof(ringing_sine));
  *(ringing_sine **)unit->state = sines;
  for (int i = 0, input = 2; sines && i < klang_partials(unit); i++, input += 3) {
    float hertz = kt_in(unit, input) * kt_in(unit, 0) + kt_in(unit, 1);
    sines[i] = ringing_sine_at(unit, hertz, kt_in(unit, input + 1), kt_in(unit, input + 2));
    *unit->out += (float)(sines[i].gain * sines[i].last - sines[i].before);
  }
}

static void run_klang(kt_unit *unit, int frames) {
  kt_fill(unit->out, frames, 0);
  for (int i = 0; i < klang_partials(unit); i++)
    add_ringing_sine(*(ringing_sine **)unit->state + i, unit->out, frames);
}

const kt_ugen kt_Klang = {
    .start = start_klang, .run = run_klang, .state = sizeof(void *), .inputs = 2, .outputs = 1};

// In each cycle of the fundamental, one raised cosine of a sine at the formant's frequency.
typedef struct {
  uint32_t fundamental, formant, window;
} formant_osc;

// scsynth lets this product overflow, and the sound depends on it.
static uint32_t rescaled_phase(uint32_t phase, uint32_t step, uint32_t old_step) {
  return old_step ? (int64_t)(int32_t)(phase * step) / (int32_t)old_step : 0;
}

static void run_formant(kt_unit *unit, int frames) {
  formant_osc osc = *(formant_osc *)unit->state;
  uint32_t steps[3];
  for (int i = 0; i < 3; i++)
    steps[i] = kt_phase_step(unit, kt_in(unit, i));
  for (int i = 0; i < frames; i++) {
    unit->out[i] = 0;
    if ((int32_t)osc.window < KT_CYCLE) {
      kt_f32x4 sines = kt_sines((kt_u32x4){osc.window - KT_CYCLE / 4, osc.formant});
      unit->out[i] = (1 + sines[0]) * sines[1];
      osc.window += kt_most((int32_t)steps[0], (int32_t)steps[2]);
    }
    osc.fundamental += steps[0];
    osc.formant += steps[1];
    if ((int32_t)osc.fundamental > KT_CYCLE) {
      osc.fundamental -= KT_CYCLE;
      osc.formant = rescaled_phase(osc.fundamental, steps[1], steps[0]);
      osc.window = rescaled_phase(osc.fundamental, steps[2], steps[0]);
    }
  }
  *(formant_osc *)unit->state = osc;
}

const kt_ugen kt_Formant = {
    .start = kt_peek, .run = run_formant, .state = sizeof(formant_osc), .inputs = 3, .outputs = 1};
