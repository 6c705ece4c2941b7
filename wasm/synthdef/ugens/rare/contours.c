// Envelopes other than EnvGen: IEnvGen is read at any time, DemandEnvGen pulls its stages from
// streams, and LFGauss is a bell.

#include "synthdef/ugens/curves.h"

enum { INDEXED_TIME, INDEXED_OFFSET, INDEXED_FIRST_LEVEL, INDEXED_STAGES = 5 };
enum { INDEXED_SECONDS, INDEXED_SHAPE, INDEXED_BEND, INDEXED_LEVEL, INDEXED_STAGE_INPUTS };

// The envelope is that which its inputs had at the start.
static float indexed_level(const kt_unit *unit, float time) {
  float level = unit->in[INDEXED_FIRST_LEVEL].last;
  time -= unit->in[INDEXED_OFFSET].last;
  for (int first = INDEXED_STAGES; time > 0 && first + INDEXED_STAGE_INPUTS <= unit->input_count;
       first += INDEXED_STAGE_INPUTS) {
    const kt_input *stage = unit->in + first;
    float seconds = stage[INDEXED_SECONDS].last;
    if (time < seconds) {
      // One step, of a curve that has so few that this one reaches the time.
      int shape = kt_to_int(stage[INDEXED_SHAPE].last);
      kt_curve curve =
          kt_shaped_curve(shape == SHAPE_HOLD ? SHAPE_STEP : shape, stage[INDEXED_BEND].last, level,
                          stage[INDEXED_LEVEL].last, seconds / time);
      kt_step_curve(&curve);
      return kt_curve_level(&curve);
    }
    level = stage[INDEXED_LEVEL].last;
    time -= seconds;
  }
  return level;
}

static void run_indexed_envelope(kt_unit *unit, int frames) {
  for (int i = 0; i < frames; i++) {
    bool is_new = !i || kt_varies(unit, INDEXED_TIME);
    unit->out[i] = is_new ? indexed_level(unit, kt_at(unit, INDEXED_TIME, i)) : unit->out[0];
  }
  kt_sleep(unit);
}

const kt_ugen kt_IEnvGen = {.run = run_indexed_envelope, .inputs = INDEXED_STAGES, .outputs = 1};

// clang-format off
enum {
  PULLED_LEVEL, PULLED_SECONDS, PULLED_SHAPE, PULLED_BEND, PULLED_GATE, PULLED_RESET, PULLED_SCALE,
  PULLED_BIAS, PULLED_TIME_SCALE, PULLED_DONE_ACTION, PULLED_INPUTS,
};
// clang-format on

typedef struct {
  kt_curve curve;
  double level, target, shape, bend;
  float frames_left, reset;
  bool runs, ends; // it ends after this stage
} pulled_envelope;

static void begin_pulled_stage(kt_unit *unit, pulled_envelope *env, int frame) {
  float seconds = kt_pull(unit, PULLED_SECONDS, frame);
  env->frames_left += seconds * kt_in(unit, PULLED_TIME_SCALE) * kt_sample_rate(unit);
  kt_refresh(unit, PULLED_SHAPE, frame, &env->shape);
  kt_refresh(unit, PULLED_BEND, frame, &env->bend);
  float level = kt_pull(unit, PULLED_LEVEL, frame);
  int shape = seconds * kt_sample_rate(unit) < 2 || env->frames_left <= 1 ? SHAPE_LINEAR
                                                                          : kt_to_int(env->shape);
  if (kt_is_nan(seconds)) {
    env->ends = true;
    env->runs = false;
    env->frames_left = KT_INFINITY;
  }
  if (kt_is_nan(level)) {
    env->ends = true;
    env->frames_left = 0;
    shape = SHAPE_STEP;
  } else {
    env->target = level * kt_in(unit, PULLED_SCALE) + kt_in(unit, PULLED_BIAS);
  }
  double frames = kt_clip(env->frames_left, 1, KT_INFINITY);
  if (shape == SHAPE_CURVE && __builtin_fabs(env->bend) >= 0.001)
    frames = __builtin_ceil(frames);
  env->curve = kt_shaped_curve(shape, env->bend, env->level, env->target, frames);
}

// A reset above 1 jumps to the first level, and a lesser one goes on from where it is.
static void reset_pulled_envelope(kt_unit *unit, pulled_envelope *env, int frame) {
  for (int input = PULLED_LEVEL; input <= PULLED_BEND; input++)
    kt_rewind(unit, input);
  float first = kt_pull(unit, PULLED_LEVEL, frame);
  if (env->reset > 1)
    env->level = first;
  env->frames_left = 0;
  env->runs = true;
  env->ends = false;
}

static void run_pulled_envelope(kt_unit *unit, int frames) {
  pulled_envelope *env = unit->state;
  for (int i = 0; i < frames; i++) {
    if (kt_triggered(&env->reset, kt_at(unit, PULLED_RESET, i)))
      reset_pulled_envelope(unit, env, i);
    if (env->runs && env->frames_left <= 0) {
      if (env->ends) {
        env->runs = env->ends = false;
        kt_done_action(unit, kt_in(unit, PULLED_DONE_ACTION));
      } else {
        begin_pulled_stage(unit, env, i);
      }
    }
    if (env->runs) {
      kt_step_curve(&env->curve);
      env->level = kt_curve_level(&env->curve);
      env->frames_left--;
    }
    unit->out[i] = env->level;
  }
  // The gate takes effect with the next block.
  for (int i = 0; i < frames; i++) {
    float gate = kt_at(unit, PULLED_GATE, i);
    env->runs = gate > 0;
    env->ends |= gate > 0 && gate < 1;
  }
}

static void start_pulled_envelope(kt_unit *unit) {
  pulled_envelope *env = unit->state;
  kt_refresh(unit, PULLED_LEVEL, 0, &env->level);
  env->target = env->level;
  env->runs = kt_in(unit, PULLED_GATE) > 0;
  kt_advance(unit);
}

const kt_ugen kt_DemandEnvGen = {.start = start_pulled_envelope,
                                 .run = run_pulled_envelope,
                                 .state = sizeof(pulled_envelope),
                                 .inputs = PULLED_INPUTS,
                                 .outputs = 1};

enum { GAUSS_SECONDS, GAUSS_WIDTH, GAUSS_CENTRE, GAUSS_LOOPS, GAUSS_DONE_ACTION, GAUSS_INPUTS };

static void run_gauss(kt_unit *unit, int frames) {
  double *phase = unit->state; // from 0 to 2
  for (int i = 0; i < frames; i++) {
    double x = *phase - 1 - kt_in(unit, GAUSS_CENTRE);
    if (x > 1 && kt_in(unit, GAUSS_LOOPS) != 0) {
      *phase -= 2;
      x -= 2;
    } else if (x > 1) {
      kt_done_action(unit, kt_in(unit, GAUSS_DONE_ACTION));
    }
    x /= kt_at(unit, GAUSS_WIDTH, kt_varies(unit, GAUSS_SECONDS) ? i : 0);
    unit->out[i] = kt_exp(x * x / -2);
    *phase += 2 / (kt_at(unit, GAUSS_SECONDS, i) * kt_sample_rate(unit));
  }
}

const kt_ugen kt_LFGauss = {.start = kt_peek,
                            .run = run_gauss,
                            .state = sizeof(double),
                            .inputs = GAUSS_INPUTS,
                            .outputs = 1};
