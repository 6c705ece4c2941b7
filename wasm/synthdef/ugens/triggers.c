// Units that hold, count or time triggers. Each is a step, which gives one frame.

#include "synthdef/unit.h"

typedef struct {
  float before[2]; // the first two inputs, a frame ago
  double level;
  int32_t count;
} trigger_state;

// Whether one of the first two inputs is triggered. Ask once for each frame.
KT_INLINE bool rises(const kt_unit *unit, trigger_state *state, int input, int frame) {
  return kt_triggered(&state->before[input], kt_at(unit, input, frame));
}

static int32_t trigger_frames(const kt_unit *unit) {
  return kt_int_within(kt_in(unit, 1) * (float)kt_sample_rate(unit) + 0.5F, 1, INT32_MAX);
}

// Trig holds the trigger's height, and Trig1 holds 1. Neither can be triggered meanwhile.
static float hold_trigger(const kt_unit *unit, trigger_state *state, int frame, float height) {
  bool rose = rises(unit, state, 0, frame);
  if (state->count)
    return --state->count ? state->level : 0;
  if (!rose)
    return 0;
  state->count = trigger_frames(unit);
  return state->level = height;
}

static float step_Trig(const kt_unit *unit, trigger_state *state, int frame) {
  return hold_trigger(unit, state, frame, kt_at(unit, 0, frame));
}

static float step_Trig1(const kt_unit *unit, trigger_state *state, int frame) {
  return hold_trigger(unit, state, frame, 1);
}

static float step_TDelay(const kt_unit *unit, trigger_state *state, int frame) {
  bool rose = rises(unit, state, 0, frame);
  if (state->count)
    return !--state->count;
  if (rose)
    state->count = trigger_frames(unit);
  return 0;
}

static float step_Latch(const kt_unit *unit, trigger_state *state, int frame) {
  return state->level = rises(unit, state, 1, frame) ? kt_at(unit, 0, frame) : state->level;
}

static float step_Gate(const kt_unit *unit, trigger_state *state, int frame) {
  return state->level = kt_at(unit, 1, frame) > 0 ? kt_at(unit, 0, frame) : state->level;
}

static float step_Schmidt(const kt_unit *unit, trigger_state *state, int frame) {
  float x = kt_at(unit, 0, frame);
  return state->level = state->level != 0 ? !(x < kt_in(unit, 1)) : x > kt_in(unit, 2);
}

static float step_ToggleFF(const kt_unit *unit, trigger_state *state, int frame) {
  return state->level = rises(unit, state, 0, frame) ? 1 - state->level : state->level;
}

// For the units whose first input is a trigger and whose second is a reset, which wins.
static float count_or_reset(const kt_unit *unit, trigger_state *state, int frame, double next,
                            double first) {
  if (rises(unit, state, 0, frame))
    state->level = next;
  return state->level = rises(unit, state, 1, frame) ? first : state->level;
}

static float step_SetResetFF(const kt_unit *unit, trigger_state *state, int frame) {
  return count_or_reset(unit, state, frame, 1, 0);
}

static float step_PulseCount(const kt_unit *unit, trigger_state *state, int frame) {
  return count_or_reset(unit, state, frame, state->level + 1, 0);
}

enum { STEPPER_LEAST = 2, STEPPER_MOST, STEPPER_STEP, STEPPER_FIRST, STEPPER_INPUTS };

static double whole_input(const kt_unit *unit, int input) { return kt_to_int(kt_in(unit, input)); }

static float step_Stepper(const kt_unit *unit, trigger_state *state, int frame) {
  double least = whole_input(unit, STEPPER_LEAST);
  double end = whole_input(unit, STEPPER_MOST) + 1;
  double next = kt_wrap(state->level + whole_input(unit, STEPPER_STEP), least, end);
  double first = kt_wrap(whole_input(unit, STEPPER_FIRST), least, end);
  return count_or_reset(unit, state, frame, next, first);
}

static void start_stepper(kt_unit *unit) {
  ((trigger_state *)unit->state)->level = whole_input(unit, STEPPER_FIRST);
  kt_advance(unit);
}

static float step_PulseDivider(const kt_unit *unit, trigger_state *state, int frame) {
  if (!rises(unit, state, 0, frame) || ++state->level < whole_input(unit, 1))
    return 0;
  state->level = 0;
  return 1;
}

static void start_pulse_divider(kt_unit *unit) {
  ((trigger_state *)unit->state)->level = __builtin_floor(kt_in(unit, 2) + 0.5);
  kt_advance(unit);
}

// It restarts from where between two frames the trigger crossed zero.
static float step_Sweep(const kt_unit *unit, trigger_state *state, int frame) {
  double step = kt_at(unit, 1, frame) * kt_sample_seconds(unit);
  float before = state->before[0];
  if (!rises(unit, state, 0, frame))
    return state->level += step;
  return state->level = step * (before / (before - state->before[0]) + !unit->in[0].mask);
}

static void start_sweep(kt_unit *unit) {
  ((trigger_state *)unit->state)->before[0] = *unit->in->at;
}

static void start_at_rest(kt_unit *unit) { (void)unit; }

KT_INLINE void run_trigger_steps(kt_unit *unit, int frames,
                                 float step(const kt_unit *, trigger_state *, int)) {
  for (int i = 0; i < frames; i++)
    unit->out[i] = step(unit, unit->state, i);
}

#define KT_TRIGGER_UGEN(name, starter, input_count)                                                \
  static void run_##name(kt_unit *unit, int frames) {                                              \
    run_trigger_steps(unit, frames, step_##name);                                                  \
  }                                                                                                \
  const kt_ugen kt_##name = {.start = (starter),                                                   \
                             .run = run_##name,                                                    \
                             .state = sizeof(trigger_state),                                       \
                             .inputs = (input_count),                                              \
                             .outputs = 1}

KT_TRIGGER_UGEN(Trig, NULL, 2);
KT_TRIGGER_UGEN(Trig1, NULL, 2);
KT_TRIGGER_UGEN(TDelay, NULL, 2);
KT_TRIGGER_UGEN(Latch, kt_peek, 2);
KT_TRIGGER_UGEN(Gate, NULL, 2);
KT_TRIGGER_UGEN(Schmidt, NULL, 3);
KT_TRIGGER_UGEN(ToggleFF, start_at_rest, 1);
KT_TRIGGER_UGEN(SetResetFF, NULL, 2);
KT_TRIGGER_UGEN(PulseCount, NULL, 2);
KT_TRIGGER_UGEN(Stepper, start_stepper, STEPPER_INPUTS);
KT_TRIGGER_UGEN(PulseDivider, start_pulse_divider, 3);
KT_TRIGGER_UGEN(Sweep, start_sweep, 2);
