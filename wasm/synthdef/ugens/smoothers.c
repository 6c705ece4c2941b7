// First-order filters, and the other units that smooth a signal.

#include "synthdef/ugens/settings.h"

// Lags: one to three stages, with one time or with one for rising and one for falling.

enum { MOST_LAG_STAGES = 3 };

typedef struct {
  double rising, falling; // the share of the distance that is left after a frame
  double levels[MOST_LAG_STAGES];
} lag_state;

static void run_lag(kt_unit *unit, int frames) {
  lag_state *lag = unit->state;
  double rising = lag->rising;
  double falling = lag->falling;
  int times = unit->ugen->inputs - 1;
  if (kt_changed(unit, 1, times)) {
    lag->rising = kt_decay_factor(unit, kt_in(unit, 1));
    lag->falling = times == 1 ? lag->rising : kt_decay_factor(unit, kt_in(unit, 2));
  }
  double rising_slope = (lag->rising - rising) / frames;
  double falling_slope = (lag->falling - falling) / frames;

  float scratch[KT_SYNTH_BLOCK];
  const float *in = kt_held(unit, 0, scratch);
  float first_stage[KT_SYNTH_BLOCK];
  bool moved = false;
  for (int stage = 0; stage < unit->ugen->variant; stage++, in = unit->out) {
    double level = lag->levels[stage];
    // In scsynth, the last stage of Lag3UD takes its direction from the two before it.
    bool follows = stage == 2 && times == 2;
    if (stage == 1 && times == 2)
      memcpy(first_stage, in, frames * sizeof(float));
    for (int i = 0; i < frames; i++) {
      double x = in[i];
      bool rises = follows ? first_stage[i] > x : x > level;
      double left = rises ? rising + (i + 1) * rising_slope : falling + (i + 1) * falling_slope;
      unit->out[i] = level = x + left * (level - x);
    }
    moved |= level != lag->levels[stage];
    lag->levels[stage] = kt_flush(level);
  }
  if (!moved)
    kt_sleep(unit);
}

static void start_lag(kt_unit *unit) {
  lag_state *lag = unit->state;
  for (int stage = 0; stage < MOST_LAG_STAGES; stage++)
    lag->levels[stage] = kt_in(unit, 0);
  kt_advance(unit);
}

#define KT_LAG(stages, times)                                                                      \
  {                                                                                                \
    .start = start_lag, .run = run_lag, .state = sizeof(lag_state), .inputs = 1 + (times),         \
    .outputs = 1, .variant = (stages)                                                              \
  }

const kt_ugen kt_Lag = KT_LAG(1, 1);
const kt_ugen kt_Lag2 = KT_LAG(2, 1);
const kt_ugen kt_Lag3 = KT_LAG(3, 1);
const kt_ugen kt_LagUD = KT_LAG(1, 2);
const kt_ugen kt_Lag2UD = KT_LAG(2, 2);
const kt_ugen kt_Lag3UD = KT_LAG(3, 2);

// Filters with one coefficient, which ramps.

typedef enum { POLE_ONE_POLE, POLE_ONE_ZERO, POLE_LEAK_DC, POLE_INTEGRATOR, POLE_DECAY } pole_kind;

typedef struct {
  double coefficient, x, y;
} pole_state;

KT_INLINE double step_pole(pole_kind kind, pole_state *pole, double x) {
  double c = pole->coefficient;
  double fed = x;
  if (kind == POLE_LEAK_DC)
    fed = x - pole->x;
  else if (kind <= POLE_ONE_ZERO)
    fed = (1 - __builtin_fabs(c)) * x;
  pole->y = fed + c * (kind == POLE_ONE_ZERO ? pole->x : pole->y);
  pole->x = x;
  return pole->y;
}

// Filters input 0 with a coefficient from input `setting`, and tells whether the state moved.
static bool filter_with_pole(kt_unit *unit, pole_kind kind, pole_state *state, int setting,
                             float *out, int frames) {
  double target = state->coefficient;
  if (kt_changed(unit, setting, 1)) {
    target = kt_in(unit, setting);
    target = kind == POLE_DECAY ? kt_decay_factor(unit, target) : target;
  }
  pole_state pole = *state;
  if (unit->voice->block < 0 || (kind == POLE_LEAK_DC && frames == 1))
    pole.coefficient = target;
  double slope = (target - pole.coefficient) / frames;
  // Given an audio wire, and for its initial sample, OnePole forgets that its pole has a sign.
  bool follows = kind == POLE_ONE_POLE && (unit->in[setting].mask || unit->voice->block < 0);
  float scratch[KT_SYNTH_BLOCK];
  const float *in = kt_held(unit, 0, scratch);
  for (int i = 0; i < frames; i++, pole.coefficient += slope) {
    if (follows)
      out[i] = pole.y = in[i] + kt_at(unit, setting, i) * (pole.y - in[i]);
    else
      out[i] = step_pole(kind, &pole, in[i]);
  }
  bool moved = pole.y != state->y || pole.x != state->x || slope != 0;
  *state = (pole_state){target, pole.x, kt_flush(pole.y)};
  return moved;
}

static void run_pole(kt_unit *unit, int frames) {
  if (!filter_with_pole(unit, unit->ugen->variant, unit->state, 1, unit->out, frames))
    kt_sleep(unit);
}

// Many voices end in one, so it has a faster way, in which only every second frame waits for the
// one before.
static void run_leak_dc(kt_unit *unit, int frames) {
  pole_state pole = *(pole_state *)unit->state;
  double c = pole.coefficient;
  if (frames == 1 || !kt_varies(unit, 0) || kt_in(unit, 1) != c) {
    run_pole(unit, frames);
    return;
  }
  const float *in = unit->in[0].at;
  float *out = unit->out;
  for (int i = 0; i < KT_SYNTH_BLOCK; i += 2) {
    double between = in[i];
    double rise = between - pole.x;
    pole.x = in[i + 1];
    out[i] = rise + c * pole.y;
    out[i + 1] = pole.y = pole.x - between + c * rise + c * c * pole.y;
  }
  pole.y = kt_flush(pole.y);
  *(pole_state *)unit->state = pole;
}

static void start_pole(kt_unit *unit) {
  pole_state *pole = unit->state;
  pole->x = kt_in(unit, 0);
  kt_advance(unit);
  if (unit->ugen->variant == POLE_INTEGRATOR)
    pole->y = 0;
}

#define KT_POLE(runner, kind)                                                                      \
  {                                                                                                \
    .start = start_pole, .run = (runner), .state = sizeof(pole_state), .inputs = 2, .outputs = 1,  \
    .variant = (kind)                                                                              \
  }

const kt_ugen kt_OnePole = KT_POLE(run_pole, POLE_ONE_POLE);
const kt_ugen kt_OneZero = KT_POLE(run_pole, POLE_ONE_ZERO);
const kt_ugen kt_LeakDC = KT_POLE(run_leak_dc, POLE_LEAK_DC);
const kt_ugen kt_Integrator = KT_POLE(run_pole, POLE_INTEGRATOR);
const kt_ugen kt_Decay = KT_POLE(run_pole, POLE_DECAY);

// Decay2 is a decay less a faster one, for the attack.
static void run_decay2(kt_unit *unit, int frames) {
  pole_state *poles = unit->state;
  float decays[2][KT_SYNTH_BLOCK];
  bool moved = false;
  for (int i = 0; i < 2; i++)
    moved |= filter_with_pole(unit, POLE_DECAY, &poles[i], 1 + i, decays[i], frames);
  for (int i = 0; i < frames; i++)
    unit->out[i] = decays[1][i] - decays[0][i];
  if (!moved)
    kt_sleep(unit);
}

const kt_ugen kt_Decay2 = {
    .run = run_decay2, .state = 2 * sizeof(pole_state), .inputs = 3, .outputs = 1};

// Fixed sums of the last three frames.

enum { TAPS_HPZ1, TAPS_LPZ1, TAPS_DELAY1, TAPS_DELAY2, TAPS_HPZ2, TAPS_LPZ2, TAPS_BPZ2, TAPS_BRZ2 };

static const float FIXED_TAPS[][3] = {
    [TAPS_HPZ1] = {0.5F, -0.5F, 0},      [TAPS_LPZ1] = {0.5F, 0.5F, 0},
    [TAPS_DELAY1] = {0, 1, 0},           [TAPS_DELAY2] = {0, 0, 1},
    [TAPS_HPZ2] = {0.25F, -0.5F, 0.25F}, [TAPS_LPZ2] = {0.25F, 0.5F, 0.25F},
    [TAPS_BPZ2] = {0.5F, 0, -0.5F},      [TAPS_BRZ2] = {0.5F, 0, 0.5F},
};

static void run_taps(kt_unit *unit, int frames) {
  const float *taps = FIXED_TAPS[unit->ugen->variant];
  float *past = unit->state;
  if (past[0] == kt_in(unit, 0) && past[1] == past[0])
    kt_sleep(unit);
  for (int i = 0; i < frames; i++) {
    float x = kt_at(unit, 0, i);
    unit->out[i] = taps[0] * x + taps[1] * past[0] + taps[2] * past[1];
    past[1] = past[0];
    past[0] = x;
  }
}

static void start_taps(kt_unit *unit) {
  float *past = unit->state;
  past[0] = past[1] = unit->ugen->variant == TAPS_DELAY2 ? 0 : kt_in(unit, 0);
  kt_advance(unit);
}

#define KT_TAPS(kind)                                                                              \
  {                                                                                                \
    .start = start_taps, .run = run_taps, .state = 2 * sizeof(float), .inputs = 1, .outputs = 1,   \
    .variant = (kind)                                                                              \
  }

const kt_ugen kt_HPZ1 = KT_TAPS(TAPS_HPZ1);
const kt_ugen kt_LPZ1 = KT_TAPS(TAPS_LPZ1);
const kt_ugen kt_Delay1 = KT_TAPS(TAPS_DELAY1);
const kt_ugen kt_Delay2 = KT_TAPS(TAPS_DELAY2);
const kt_ugen kt_HPZ2 = KT_TAPS(TAPS_HPZ2);
const kt_ugen kt_LPZ2 = KT_TAPS(TAPS_LPZ2);
const kt_ugen kt_BPZ2 = KT_TAPS(TAPS_BPZ2);
const kt_ugen kt_BRZ2 = KT_TAPS(TAPS_BRZ2);

// Slew and Ramp follow their input in straight lines.

typedef struct {
  double level, slope;
  int32_t frames_left;
} follower_state;

static void start_follower(kt_unit *unit) {
  *unit->out = kt_in(unit, 0);
  *(follower_state *)unit->state = (follower_state){.level = *unit->out, .frames_left = 1};
}

static void run_slew(kt_unit *unit, int frames) {
  follower_state *slew = unit->state;
  double most = kt_in(unit, 1) * kt_sample_seconds(unit);
  double least = -kt_in(unit, 2) * kt_sample_seconds(unit);
  if (slew->level == kt_in(unit, 0) && least <= 0 && most >= 0)
    kt_sleep(unit);
  for (int i = 0; i < frames; i++) {
    double step = kt_at(unit, 0, i) - slew->level;
    step = step < most ? step : most;
    unit->out[i] = slew->level += step > least ? step : least;
  }
}

static void run_ramp(kt_unit *unit, int frames) {
  follower_state *ramp = unit->state;
  for (int i = 0; i < frames; i++) {
    unit->out[i] = ramp->level;
    ramp->level += ramp->slope;
    if (--ramp->frames_left)
      continue;
    // It aims at the next frame. At the end of a block, scsynth reads past its wire for that.
    float target = kt_at(unit, 0, kt_least(i + 1, frames - 1));
    ramp->frames_left = kt_most(kt_to_int(kt_in(unit, 1) * kt_sample_rate(unit)), 1);
    ramp->slope = (target - ramp->level) / ramp->frames_left;
  }
}

#define KT_FOLLOWER(runner, input_count)                                                           \
  {                                                                                                \
    .start = start_follower, .run = (runner), .state = sizeof(follower_state),                     \
    .inputs = (input_count), .outputs = 1                                                          \
  }

const kt_ugen kt_Slew = KT_FOLLOWER(run_slew, 3);
const kt_ugen kt_Ramp = KT_FOLLOWER(run_ramp, 2);
