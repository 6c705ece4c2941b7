// EnvGen, and the curves of its stages.

#include "synthdef/ugens/curves.h"

// clang-format off
enum {
  ENV_GATE, ENV_SCALE, ENV_BIAS, ENV_TIME_SCALE, ENV_DONE_ACTION, ENV_FIRST_LEVEL, ENV_STAGE_COUNT,
  ENV_RELEASE_STAGE, ENV_LOOP_STAGE, ENV_STAGES,
};
enum { STAGE_LEVEL, STAGE_SECONDS, STAGE_SHAPE, STAGE_CURVE, STAGE_INPUTS };
// clang-format on

typedef struct {
  kt_curve curve;
  double target;
  int32_t stage;
  int32_t frames_left; // in this stage
  float gate;
  bool waits; // for the gate: before the start, at the release node, and after the end
  bool released;
  bool jumps; // to the target, when the stage ends
} envelope_state;

static kt_curve straight_curve(double from, double to, double frames, int power) {
  return (kt_curve){.term = from, .gain = 1, .step = (to - from) / frames, .power = power};
}

static kt_curve flat_curve(double level) { return straight_curve(level, level, 1, 1); }

// offset + height * sin(2 pi (turns + step * frame))
static kt_curve sine_curve(double offset, double height, double turns, double step) {
  return (kt_curve){offset,
                    height * kt_sin_turns(turns),
                    height * kt_sin_turns(turns - step),
                    2 * kt_sin_turns(step + 0.25),
                    -1,
                    0,
                    1};
}

kt_curve kt_shaped_curve(int shape, double bend, double from, double to, double frames) {
  switch (shape) {
  case SHAPE_LINEAR:
    return straight_curve(from, to, frames, 1);
  case SHAPE_EXPONENTIAL:
    return (kt_curve){.term = from, .gain = kt_power(to / from, 1.0 / frames), .power = 1};
  case SHAPE_SINE:
    return sine_curve((from + to) / 2, (from - to) / 2, 0.25, 0.5 / frames);
  case SHAPE_WELCH:
    return to >= from ? sine_curve(from, to - from, 0, 0.25 / frames)
                      : sine_curve(to, from - to, 0.25, 0.25 / frames);
  case SHAPE_CURVE: {
    if (__builtin_fabs(bend) < 0.001)
      return straight_curve(from, to, frames, 1);
    double height = (to - from) / (1 - kt_exp(bend));
    return (kt_curve){from + height, -height, .gain = kt_exp(bend / frames), .power = 1};
  }
  case SHAPE_SQUARED:
    return straight_curve(__builtin_sqrt(from), __builtin_sqrt(to), frames, 2);
  case SHAPE_CUBED:
    return straight_curve(kt_power(from, 1.0 / 3), kt_power(to, 1.0 / 3), frames, 3);
  default:
    return flat_curve(shape == SHAPE_STEP ? to : from);
  }
}

static int32_t stage_count(const kt_unit *unit) {
  return kt_int_within(kt_in(unit, ENV_STAGE_COUNT), 0,
                       (unit->input_count - ENV_STAGES) / STAGE_INPUTS);
}

static double scaled_level(const kt_unit *unit, int input) {
  return kt_in(unit, input) * kt_in(unit, ENV_SCALE) + kt_in(unit, ENV_BIAS);
}

// With `seconds` negative, it takes the stage's own time.
static void begin_stage(kt_unit *unit, envelope_state *env, int32_t stage, double seconds) {
  int first = ENV_STAGES + stage * STAGE_INPUTS;
  bool is_forced = seconds >= 0;
  if (!is_forced)
    seconds = kt_in(unit, first + STAGE_SECONDS) * kt_in(unit, ENV_TIME_SCALE);
  int32_t frames = kt_most(kt_to_int(seconds * kt_sample_rate(unit)), 1);
  int shape = frames == 1 ? SHAPE_LINEAR : kt_to_int(kt_in(unit, first + STAGE_SHAPE));
  double from = env->jumps || shape == SHAPE_HOLD ? env->target : kt_curve_level(&env->curve);
  env->target = scaled_level(unit, first + STAGE_LEVEL);
  env->curve = kt_shaped_curve(shape, kt_in(unit, first + STAGE_CURVE), from, env->target, frames);
  if (is_forced && shape == SHAPE_STEP)
    env->curve = flat_curve(from);
  env->stage = stage;
  env->frames_left = frames;
  env->jumps = shape == SHAPE_HOLD;
  env->waits = false;
}

static void wait_at_target(envelope_state *env) {
  env->curve = flat_curve(env->target);
  env->waits = true;
}

static void go_to_stage(kt_unit *unit, envelope_state *env, int32_t stage) {
  int32_t loop = kt_to_int(kt_in(unit, ENV_LOOP_STAGE));
  if (stage >= stage_count(unit)) {
    wait_at_target(env);
    unit->done = true;
    kt_done_action(unit, kt_in(unit, ENV_DONE_ACTION));
  } else if (env->released || stage != kt_to_int(kt_in(unit, ENV_RELEASE_STAGE))) {
    begin_stage(unit, env, stage, -1);
  } else if (loop >= 0 && loop < stage_count(unit)) {
    begin_stage(unit, env, loop, -1);
  } else {
    wait_at_target(env);
  }
}

static void follow_gate(kt_unit *unit, envelope_state *env, float gate) {
  int32_t release = kt_to_int(kt_in(unit, ENV_RELEASE_STAGE));
  if (env->gate <= 0 && gate > 0) {
    env->released = unit->done = false;
    go_to_stage(unit, env, 0);
  } else if (env->gate > -1 && gate <= -1 && stage_count(unit)) {
    env->released = true;
    begin_stage(unit, env, stage_count(unit) - 1, -gate - 1);
  } else if (env->gate > 0 && gate <= 0 && release >= 0 && !env->released) {
    env->released = true;
    go_to_stage(unit, env, release);
  }
  env->gate = gate;
}

static void write_curve(kt_curve *state, float *out, int frames) {
  kt_curve curve = *state;
  for (int i = 0; i < frames; i++) {
    out[i] = kt_curve_level(&curve);
    kt_step_curve(&curve);
  }
  state->term = curve.term;
  state->before = curve.before;
}

// How many frames from `frame` have the gate on the same side of 0 and of -1.
static int frames_of_steady_gate(const kt_unit *unit, int frame, int frames) {
  if (!kt_varies(unit, ENV_GATE))
    return frames - frame;
  const float *gates = unit->in[ENV_GATE].at + frame;
  int count = 1;
  while (frame + count < frames && (gates[count] > 0) == (*gates > 0) &&
         (gates[count] > -1) == (*gates > -1))
    count++;
  return count;
}

static void run_envelope(kt_unit *unit, int frames) {
  envelope_state *env = unit->state;
  for (int frame = 0, count; frame < frames; frame += count) {
    if (kt_at(unit, ENV_GATE, frame) != env->gate)
      follow_gate(unit, env, kt_at(unit, ENV_GATE, frame));
    if (!env->waits && !env->frames_left)
      go_to_stage(unit, env, env->stage + 1);
    count = frames_of_steady_gate(unit, frame, frames);
    if (env->waits) {
      kt_fill(unit->out + frame, count, env->curve.term);
      kt_sleep(unit);
    } else {
      count = kt_least(count, env->frames_left);
      env->frames_left -= count;
      write_curve(&env->curve, unit->out + frame, count);
    }
  }
}

static void start_envelope(kt_unit *unit) {
  envelope_state *env = unit->state;
  env->target = scaled_level(unit, ENV_FIRST_LEVEL);
  wait_at_target(env);
  kt_advance(unit);
}

const kt_ugen kt_EnvGen = {.start = start_envelope,
                           .run = run_envelope,
                           .state = sizeof(envelope_state),
                           .inputs = ENV_STAGES,
                           .outputs = 1};
