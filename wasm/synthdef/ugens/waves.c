// Oscillators that are a plain shape of their phase, and so are not band-limited. Their steps are
// floats and their phases doubles, as in scsynth: that decides the frame on which an edge falls.

#include "synthdef/unit.h"

typedef struct {
  double phase;
  double second; // SyncSaw: the slave's phase. LFPulse and VarSaw: the width of this cycle
} wave_osc;

// What turns hertz into the step of a phase that covers `span` in a cycle.
static float wave_scale(const kt_unit *unit, int span) { return span * kt_sample_seconds(unit); }

static void start_wave(kt_unit *unit) {
  ((wave_osc *)unit->state)->phase = kt_in(unit, 1);
  kt_advance(unit);
}

// Writes a block of a rising saw that is slow enough to be a straight line up to its one fall.
static double write_slow_saw(float *out, double phase, float step) {
  double end = phase + KT_SYNTH_BLOCK * (double)step;
  int32_t fall = end < 1 ? KT_SYNTH_BLOCK : (int32_t)__builtin_ceil((1 - phase) / step);
  kt_f32x4 frames = {0, 1, 2, 3};
  KT_PLAIN_LOOP
  for (int i = 0; i < KT_SYNTH_BLOCK; i += KT_LANES, frames += (float)KT_LANES) {
    kt_f32x4 from = kt_select(frames < (float)fall, kt_splat(phase), kt_splat(phase - 2));
    kt_store(out + i, from + frames * step);
  }
  return end < 1 ? end : end - 2;
}

// A block of phases from -1 to 1 as whole numbers, which wrap by themselves. Folded, they are a
// triangle. Returns the phase after them.
static double write_whole_phases(float *out, double phase, double step, bool folds) {
  uint32_t stride = (uint32_t)(step * 0x1p31);
  uint32_t first = (uint32_t)(int32_t)__builtin_floor(phase * 0x1p31);
  kt_u32x4 phases = first + stride * (kt_u32x4){0, 1, 2, 3};
  KT_PLAIN_LOOP
  for (int i = 0; i < KT_SYNTH_BLOCK; i += KT_LANES, phases += stride * KT_LANES) {
    kt_f32x4 saw = kt_to_float((kt_i32x4)phases) * 0x1p-31F;
    kt_store(out + i, folds ? 1 - 2 * kt_abs(saw) : saw);
  }
  double end = phase + KT_SYNTH_BLOCK * step;
  return end - 2 * __builtin_floor((end + 1) / 2);
}

static void run_lf_saw(kt_unit *unit, int frames) {
  wave_osc *osc = unit->state;
  const kt_input hertz = unit->in[0];
  float scale = wave_scale(unit, 2);
  float *out = unit->out;
  double phase = osc->phase;
  float first_step = *hertz.at * scale;
  if (frames > 1 && !hertz.mask && first_step >= 0 && first_step < 1 && phase >= -1 && phase < 1) {
    // A step that is not slow has no bits to lose, so its edges fall on the same frames.
    osc->phase = first_step < 2.0F / KT_SYNTH_BLOCK
                     ? write_slow_saw(out, phase, first_step)
                     : write_whole_phases(out, phase, first_step, false);
    return;
  }
  for (int i = 0; i < frames; i++) {
    out[i] = phase;
    float step = hertz.at[i & hertz.mask] * scale;
    phase += step;
    if (phase >= 1 && (step >= 0 || hertz.mask))
      phase -= 2;
    else if (phase <= -1 && (step < 0 || hertz.mask))
      phase += 2;
  }
  osc->phase = phase;
}

static void start_lf_tri(kt_unit *unit) {
  ((wave_osc *)unit->state)->phase = kt_wrap(kt_in(unit, 1), 0, 4);
  kt_advance(unit);
}

static void run_lf_tri(kt_unit *unit, int frames) {
  wave_osc *osc = unit->state;
  const kt_input hertz = unit->in[0];
  float scale = wave_scale(unit, 4);
  float *out = unit->out;
  double phase = osc->phase;
  float step = *hertz.at * scale;
  if (frames > 1 && !hertz.mask && step >= 0 && step < 2 && phase >= -1 && phase < 3) {
    osc->phase = 1 + 2 * write_whole_phases(out, (phase - 1) / 2, step / 2, true);
    return;
  }
  for (int i = 0; i < frames; i++) {
    out[i] = phase > 1 ? 2 - phase : phase;
    phase += hertz.at[i & hertz.mask] * scale;
    if (phase >= 3)
      phase -= 4;
  }
  osc->phase = phase;
}

// For a phase from -1 to 3.
static float parabolas(double phase) {
  float x = phase < 1 ? phase : phase - 2;
  return phase < 1 ? 1 - x * x : x * x - 1;
}

static void run_lf_par(kt_unit *unit, int frames) {
  wave_osc *osc = unit->state;
  double phase = osc->phase;
  for (int i = 0; i < frames; i++) {
    if (phase >= 3)
      phase -= 4;
    unit->out[i] = parabolas(phase);
    phase += kt_at(unit, 0, i) * wave_scale(unit, 4);
  }
  osc->phase = phase;
}

static void start_lf_cub(kt_unit *unit) {
  ((wave_osc *)unit->state)->phase = kt_in(unit, 1) + 0.5;
  kt_advance(unit);
}

static void run_lf_cub(kt_unit *unit, int frames) {
  wave_osc *osc = unit->state;
  double phase = osc->phase;
  for (int i = 0; i < frames; i++) {
    float x = phase < 1 ? phase : phase < 2 ? 2 - phase : (phase -= 2);
    unit->out[i] = x * x * (6 - 4 * x) - 1;
    phase += kt_at(unit, 0, i) * wave_scale(unit, 2);
  }
  osc->phase = phase;
}

static void start_lf_pulse(kt_unit *unit) {
  *(wave_osc *)unit->state = (wave_osc){kt_in(unit, 1), kt_in(unit, 2)};
  kt_advance(unit);
}

static void run_lf_pulse(kt_unit *unit, int frames) {
  wave_osc osc = *(wave_osc *)unit->state;
  for (int i = 0; i < frames; i++) {
    if (osc.phase >= 1) {
      osc = (wave_osc){osc.phase - 1, kt_in(unit, 2)};
      // Even the narrowest and the widest pulse show their other side for a frame.
      unit->out[i] = osc.second <= 0.5;
    } else {
      unit->out[i] = osc.phase < osc.second;
    }
    osc.phase += kt_at(unit, 0, i) * wave_scale(unit, 1);
  }
  *(wave_osc *)unit->state = osc;
}

static double var_saw_width(const kt_unit *unit) { return kt_clip(kt_in(unit, 2), 0.001F, 0.999F); }

static void start_var_saw(kt_unit *unit) {
  *(wave_osc *)unit->state = (wave_osc){kt_in(unit, 1), var_saw_width(unit)};
}

static void run_var_saw(kt_unit *unit, int frames) {
  wave_osc osc = *(wave_osc *)unit->state;
  for (int i = 0; i < frames; i++) {
    if (osc.phase >= 1)
      osc = (wave_osc){osc.phase - 1, var_saw_width(unit)};
    double width = osc.second;
    unit->out[i] = 2 * (osc.phase < width ? osc.phase / width : (1 - osc.phase) / (1 - width)) - 1;
    osc.phase += kt_at(unit, 0, i) * wave_scale(unit, 1);
  }
  *(wave_osc *)unit->state = osc;
}

static void run_sync_saw(kt_unit *unit, int frames) {
  wave_osc osc = *(wave_osc *)unit->state;
  for (int i = 0; i < frames; i++) {
    float master = kt_at(unit, 0, i) * wave_scale(unit, 2);
    float slave = kt_at(unit, 1, i) * wave_scale(unit, 2);
    unit->out[i] = osc.second;
    if ((osc.second += slave) >= 1)
      osc.second -= 2;
    if ((osc.phase += master) >= 1) {
      osc.phase -= 2;
      osc.second = (osc.phase + 1) * slave / master - 1;
    }
  }
  *(wave_osc *)unit->state = osc;
}

#define KT_WAVE_OSC(starter, runner, input_count)                                                  \
  {                                                                                                \
    .start = (starter), .run = (runner), .state = sizeof(wave_osc), .inputs = (input_count),       \
    .outputs = 1                                                                                   \
  }

const kt_ugen kt_LFSaw = KT_WAVE_OSC(start_wave, run_lf_saw, 2);
const kt_ugen kt_LFTri = KT_WAVE_OSC(start_lf_tri, run_lf_tri, 2);
const kt_ugen kt_LFPar = KT_WAVE_OSC(start_wave, run_lf_par, 2);
const kt_ugen kt_LFCub = KT_WAVE_OSC(start_lf_cub, run_lf_cub, 2);
const kt_ugen kt_LFPulse = KT_WAVE_OSC(start_lf_pulse, run_lf_pulse, 3);
const kt_ugen kt_VarSaw = KT_WAVE_OSC(start_var_saw, run_var_saw, 3);
const kt_ugen kt_SyncSaw = KT_WAVE_OSC(NULL, run_sync_saw, 2);

typedef struct {
  double phase, step, offset;
} impulse_osc;

// Whether the phase has passed the end of the cycle towards which it runs.
static bool wrap_impulse(impulse_osc *osc) {
  bool is_backward = osc->step < 0;
  if (!(is_backward ? osc->phase <= 0 : osc->phase >= 1))
    return false;
  osc->phase = is_backward ? 1 - kt_fraction(-osc->phase) : kt_fraction(osc->phase);
  return true;
}

static double impulse_step(const kt_unit *unit, int frame) {
  return kt_at(unit, 0, frame) * wave_scale(unit, 1);
}

static void start_impulse(kt_unit *unit) {
  impulse_osc *osc = unit->state;
  *osc = (impulse_osc){kt_fraction(kt_in(unit, 1)), impulse_step(unit, 0), kt_in(unit, 1)};
  if (osc->phase == 0 && osc->step >= 0)
    osc->phase = 1;
  kt_peek(unit);
}

static void run_impulse(kt_unit *unit, int frames) {
  impulse_osc osc = *(impulse_osc *)unit->state;
  // Many defs have one that fires once, so that DetectSilence has heard something.
  if (osc.step == 0 && osc.phase < 1 && !unit->in[0].mask && !unit->in[1].mask &&
      kt_in(unit, 0) == 0 && kt_in(unit, 1) == osc.offset) {
    kt_fill(unit->out, frames, 0);
    kt_sleep(unit);
    return;
  }
  double step_slope = (impulse_step(unit, 0) - osc.step) / frames;
  bool follows_offset = unit->in[0].mask && unit->in[1].mask;
  double offset_slope = (kt_in(unit, 1) - osc.offset) / frames;
  for (int i = 0; i < frames; i++) {
    unit->out[i] = wrap_impulse(&osc);
    double shift = follows_offset ? kt_at(unit, 1, i) - osc.offset : offset_slope;
    if (shift != 0) {
      osc.offset += shift;
      osc.phase += shift;
      wrap_impulse(&osc);
    }
    osc.step = unit->in[0].mask ? impulse_step(unit, i) : osc.step + step_slope;
    osc.phase += osc.step;
  }
  osc.step = impulse_step(unit, frames - 1);
  osc.offset = kt_at(unit, 1, follows_offset ? frames - 1 : 0);
  *(impulse_osc *)unit->state = osc;
  if (osc.step == 0 && osc.phase < 1 && *unit->out == 0)
    kt_sleep(unit);
}

const kt_ugen kt_Impulse = {.start = start_impulse,
                            .run = run_impulse,
                            .state = sizeof(impulse_osc),
                            .inputs = 2,
                            .outputs = 1};

enum { PHASOR_TRIGGER, PHASOR_STEP, PHASOR_START, PHASOR_END, PHASOR_RESET };

typedef struct {
  double level;
  float trigger;
} phasor_osc;

static void start_phasor(kt_unit *unit) {
  *unit->out = kt_in(unit, PHASOR_START);
  *(phasor_osc *)unit->state = (phasor_osc){*unit->out, kt_in(unit, PHASOR_TRIGGER)};
}

static void run_phasor(kt_unit *unit, int frames) {
  phasor_osc osc = *(phasor_osc *)unit->state;
  // Only with a trigger of its own rate does it place resets between frames, and follow the step.
  bool is_exact = kt_varies(unit, PHASOR_TRIGGER) || !kt_is_audio(unit);
  double start = kt_in(unit, PHASOR_START);
  double end = kt_in(unit, PHASOR_END);
  for (int i = 0; i < frames; i++) {
    double step = kt_at(unit, PHASOR_STEP, is_exact ? i : 0);
    float before = osc.trigger;
    if (kt_triggered(&osc.trigger, kt_at(unit, PHASOR_TRIGGER, i))) {
      float late = is_exact ? 1 - before / (osc.trigger - before) : 0;
      osc.level = kt_in(unit, PHASOR_RESET) + late * step;
    }
    if (!is_exact)
      osc.level = kt_wrap(osc.level, start, end);
    unit->out[i] = osc.level;
    osc.level = is_exact ? kt_wrap(osc.level + step, start, end) : osc.level + step;
  }
  *(phasor_osc *)unit->state = osc;
}

const kt_ugen kt_Phasor = {.start = start_phasor,
                           .run = run_phasor,
                           .state = sizeof(phasor_osc),
                           .inputs = 5,
                           .outputs = 1};

// clang-format off
enum {
  VIBRATO_HERTZ, VIBRATO_RATE, VIBRATO_DEPTH, VIBRATO_DELAY, VIBRATO_ONSET, VIBRATO_RATE_SPREAD,
  VIBRATO_DEPTH_SPREAD, VIBRATO_PHASE, VIBRATO_TRIGGER,
};
// clang-format on

typedef struct {
  double phase, onset, onset_step;
  float step, depths[2], trigger;
  int32_t delay;
} vibrato_osc;

static float varied_input(kt_unit *unit, int input, int spread) {
  return kt_in(unit, input) * (1 + kt_in(unit, spread) * kt_random_signed(unit));
}

static void begin_vibrato_cycle(kt_unit *unit, vibrato_osc *osc) {
  osc->step = varied_input(unit, VIBRATO_RATE, VIBRATO_RATE_SPREAD) * wave_scale(unit, 4);
  for (int half = 0; half < 2; half++)
    osc->depths[half] = varied_input(unit, VIBRATO_DEPTH, VIBRATO_DEPTH_SPREAD);
}

static void restart_vibrato(kt_unit *unit, vibrato_osc *osc) {
  double rate = kt_sample_rate(unit);
  osc->phase = 4 * kt_fraction(kt_in(unit, VIBRATO_PHASE)) - 1;
  osc->delay = kt_to_int(kt_in(unit, VIBRATO_DELAY) * rate);
  osc->onset = osc->onset_step =
      1 / (1.0 + kt_int_within(kt_in(unit, VIBRATO_ONSET) * rate, 0, INT32_MAX));
  begin_vibrato_cycle(unit, osc);
}

static void start_vibrato(kt_unit *unit) {
  restart_vibrato(unit, unit->state);
  kt_advance(unit);
}

static void run_vibrato(kt_unit *unit, int frames) {
  vibrato_osc *osc = unit->state;
  // Older defs have no trigger.
  if (unit->input_count > VIBRATO_TRIGGER &&
      kt_triggered(&osc->trigger, kt_in(unit, VIBRATO_TRIGGER)))
    restart_vibrato(unit, osc);
  for (int i = 0; i < frames; i++) {
    unit->out[i] = kt_at(unit, VIBRATO_HERTZ, i);
    if (osc->delay > 0) {
      osc->delay--;
      continue;
    }
    if (osc->phase >= 3) {
      osc->phase -= 4;
      begin_vibrato_cycle(unit, osc);
    }
    unit->out[i] *= 1 + (float)osc->onset * osc->depths[osc->phase >= 1] * parabolas(osc->phase);
    osc->phase += osc->step;
    osc->onset = kt_clip(osc->onset + osc->onset_step, 0, 1);
  }
}

const kt_ugen kt_Vibrato = {.start = start_vibrato,
                            .run = run_vibrato,
                            .state = sizeof(vibrato_osc),
                            .inputs = VIBRATO_TRIGGER,
                            .outputs = 1};
