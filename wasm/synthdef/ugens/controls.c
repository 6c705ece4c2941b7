// The units through which a def reads its controls: output n is slot `special` + n.

#include "synthdef/ugens/settings.h"

// NULL for a slot that the def lacks.
static float *control_slot(const kt_unit *unit, int output) {
  uint32_t slot = unit->special + output;
  return slot < unit->voice->control_count ? &unit->voice->controls[slot] : NULL;
}

static float control_at(const kt_unit *unit, int output) {
  const float *slot = control_slot(unit, output);
  return slot ? *slot : 0;
}

// Setting a control wakes every unit.
static void run_control(kt_unit *unit, int frames) {
  for (int i = 0; i < unit->output_count; i++)
    kt_fill(kt_out(unit, i), frames, control_at(unit, i));
  kt_sleep(unit);
}

static void run_trig_control(kt_unit *unit, int frames) {
  bool fired = false;
  for (int i = 0; i < unit->output_count && unit->voice->block >= 0; i++) {
    float *slot = control_slot(unit, i);
    kt_fill(kt_out(unit, i), frames, control_at(unit, i));
    fired |= *kt_out(unit, i) != 0;
    if (slot)
      *slot = 0;
  }
  if (!fired)
    kt_sleep(unit);
}

typedef struct {
  float level, keep;
} control_follower;

static void start_control_followers(kt_unit *unit) {
  control_follower **followers = unit->state;
  *followers = kt_unit_take(unit, (double)unit->output_count * sizeof(control_follower));
  for (int i = 0; *followers && i < unit->output_count; i++) {
    float lag = i < unit->input_count ? kt_in(unit, i) : 0;
    float keep = lag == 0 ? 0 : kt_exp(KT_LOG_60_DB / (lag * kt_sample_rate(unit)));
    (*followers)[i] = (control_follower){*kt_out(unit, i) = control_at(unit, i), keep};
  }
}

static void run_lag_control(kt_unit *unit, int frames) {
  control_follower *follower = *(control_follower **)unit->state;
  bool moved = false;
  for (int i = 0; i < unit->output_count; i++, follower++) {
    float target = control_at(unit, i);
    float level = kt_flush(target + follower->keep * (follower->level - target));
    moved |= level != follower->level;
    kt_fill(kt_out(unit, i), frames, follower->level = level);
  }
  if (!moved)
    kt_sleep(unit);
}

const kt_ugen kt_Control = {.run = run_control};
const kt_ugen kt_AudioControl = {.run = run_control};
const kt_ugen kt_TrigControl = {.run = run_trig_control};
const kt_ugen kt_LagControl = {
    .start = start_control_followers, .run = run_lag_control, .state = sizeof(void *)};

// The mouse is controls from 0 to 1, and no key is ever down. Each unit glides to a value between
// two of its inputs, and has its lag last.

enum { POINTER_MOVES, POINTER_BUTTON, POINTER_KEY };

static void run_pointer(kt_unit *unit, int frames) {
  float *level = unit->state;
  int kind = unit->ugen->variant;
  float low = kt_in(unit, kind == POINTER_KEY);
  float high = kt_in(unit, 1);
  float share = kt_clip(control_at(unit, 0), 0, 1);
  float target = kind == POINTER_BUTTON                         ? (share > 0 ? high : low)
                 : kind == POINTER_MOVES && kt_in(unit, 2) != 0 ? low * kt_power(high / low, share)
                                                                : low + (high - low) * share;
  float keep =
      unit->voice->block < 0 ? 0 : kt_decay_factor(unit, kt_in(unit, unit->ugen->inputs - 1));
  float next = kt_flush(target + keep * (*level - target));
  if (next == *level)
    kt_sleep(unit);
  kt_fill(unit->out, frames, *level = next);
}

#define KT_POINTER(kind, input_count)                                                              \
  {                                                                                                \
    .run = run_pointer, .state = sizeof(float), .inputs = (input_count), .outputs = 1,             \
    .variant = (kind)                                                                              \
  }

const kt_ugen kt_MouseX = KT_POINTER(POINTER_MOVES, 4);
const kt_ugen kt_MouseY = KT_POINTER(POINTER_MOVES, 4);
const kt_ugen kt_MouseButton = KT_POINTER(POINTER_BUTTON, 3);
const kt_ugen kt_KeyState = KT_POINTER(POINTER_KEY, 4);
