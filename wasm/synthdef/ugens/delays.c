// Delays, combs and allpasses, with each of the three interpolations, and Pluck.

#include "synthdef/buffer.h"
#include "synthdef/ugens/delay_line.h"
#include "synthdef/ugens/settings.h"

bool kt_open_delay_line(kt_unit *unit, kt_delay_line *line, double frames) {
  uint32_t length = 1;
  while (length < frames && length < 1U << 30)
    length *= 2;
  *line = (kt_delay_line){kt_unit_take(unit, (double)length * sizeof(float)), length - 1, 0};
  return line->samples;
}

// A variant is one of these plus a number of points.
enum { DELAY_PLAIN = 8, DELAY_COMB = 16, DELAY_ALLPASS = 32, DELAY_POINTS = 7 };

enum { DELAY_IN, DELAY_LONGEST, DELAY_SECONDS, DELAY_DECAY };

typedef struct {
  kt_delay_line line;
  int first; // what to add to the inputs' numbers above
  float least_age, age, feedback;
  bool has_filled;
  bool is_buffered; // the line is a buffer, whose number comes before the signal
} delay_state;

static float age_within(const delay_state *delay, float age) {
  float most = (float)(delay->line.mask + !delay->is_buffered);
  age = age < most ? age : most;
  return age > delay->least_age ? age : delay->least_age;
}

static float delay_age(const kt_unit *unit, const delay_state *delay, int frame) {
  float seconds = kt_at(unit, delay->first + DELAY_SECONDS, frame);
  return age_within(delay, seconds * (float)kt_sample_rate(unit));
}

static float delay_feedback(const kt_unit *unit, const delay_state *delay, int frame) {
  if (unit->ugen->variant & DELAY_PLAIN)
    return 0;
  double seconds = kt_at(unit, delay->first + DELAY_SECONDS, frame);
  double decay = kt_at(unit, delay->first + DELAY_DECAY, 0);
  if (seconds == 0 || decay == 0)
    return 0;
  return __builtin_copysign(kt_exp(KT_LOG_60_DB * seconds / __builtin_fabs(decay)), decay);
}

static void tune_delay(kt_unit *unit, delay_state *delay, int first) {
  // A cubic looks a frame ahead, and a loop cannot read the frame that it is about to write.
  int variant = unit->ugen->variant;
  delay->least_age = variant & KT_CUBIC && (delay->is_buffered || !(variant & DELAY_PLAIN)) ? 2 : 1;
  delay->first = first;
  delay->age = delay_age(unit, delay, 0);
  delay->feedback = delay_feedback(unit, delay, 0);
}

static void open_delay(kt_unit *unit, delay_state *delay, int first) {
  float longest = kt_in(unit, first + DELAY_LONGEST);
  double frames = __builtin_ceil(longest * kt_sample_rate(unit) + 1) + kt_block_frames(unit);
  if (kt_open_delay_line(unit, &delay->line, frames))
    tune_delay(unit, delay, first);
}

typedef struct {
  float age, feedback;
} delay_slopes;

static delay_slopes aim_delay(kt_unit *unit, const delay_state *delay, int frames) {
  if (!kt_changed(unit, delay->first + DELAY_SECONDS, unit->ugen->variant & DELAY_PLAIN ? 1 : 2))
    return (delay_slopes){0};
  return (delay_slopes){(delay_age(unit, delay, 0) - delay->age) / (float)frames,
                        (delay_feedback(unit, delay, 0) - delay->feedback) / (float)frames};
}

KT_INLINE void slide_delay(delay_state *delay, delay_slopes slopes) {
  if (slopes.age != 0)
    delay->age = age_within(delay, delay->age + slopes.age);
  delay->feedback += slopes.feedback;
}

// A time past the maximum reaches round the line to the newest frames. Until the line has filled,
// it finds silence there instead.
static float tap_unfilled(kt_delay_line line, float age, int points) {
  float near[KT_CUBIC];
  uint32_t oldest = (uint32_t)age + 2;
  for (uint32_t i = 0; i < KT_CUBIC; i++)
    near[i] = oldest - i > line.now ? 0 : kt_tap(&line, oldest - i);
  kt_delay_line excerpt = {near, KT_CUBIC - 1, KT_CUBIC - 1};
  return kt_tap_between(&excerpt, 1 + (age - __builtin_floorf(age)), points);
}

// With `skipped` frames taken off the line's end.
KT_INLINE float tap_delay(const delay_state *delay, uint32_t skipped, int points) {
  kt_delay_line line = {delay->line.samples, delay->line.mask, delay->line.now - skipped};
  if (!delay->has_filled && delay->age + 2 > (float)line.mask)
    return tap_unfilled(line, delay->age, points);
  return kt_tap_between(&line, delay->age, points);
}

KT_INLINE float step_delay(delay_state *delay, int variant, float x) {
  int points = variant & DELAY_POINTS;
  if (variant & DELAY_PLAIN) {
    kt_push(&delay->line, x);
    return tap_delay(delay, 1, points);
  }
  float echo = tap_delay(delay, 0, points);
  float fed = x + delay->feedback * echo;
  kt_push(&delay->line, fed);
  // In scsynth, AllpassC alone holds its direct sound back until the first echo.
  if (variant == DELAY_ALLPASS + KT_CUBIC && !delay->has_filled &&
      delay->line.now < (uint32_t)delay->age)
    return 0;
  return variant & DELAY_COMB ? echo : echo - delay->feedback * fed;
}

// Four frames at once, if their echoes lie side by side in the line and have all been written.
// Otherwise it does nothing, and returns false.
KT_INLINE bool step_delay_lanes(delay_state *delay, delay_slopes slopes, int variant,
                                const float *in, float *out) {
  kt_f32x4 ages = kt_splat(delay->age);
  kt_f32x4 feedbacks = kt_splat(delay->feedback);
  if (slopes.age != 0 || slopes.feedback != 0) {
    // Each is rounded as slide_delay would have it.
    kt_f32x4 age_steps = kt_splat(slopes.age);
    kt_f32x4 feedback_steps = kt_splat(slopes.feedback);
    KT_UNROLL(4)
    for (int i = 0; i < KT_LANES; i++) {
      ages += age_steps;
      feedbacks += feedback_steps;
      age_steps[i] = feedback_steps[i] = 0;
    }
  }
  kt_delay_line *line = &delay->line;
  kt_f32x4 wholes = kt_floor(ages);
  if (!(wholes[0] == wholes[3] && wholes[0] > KT_LANES && wholes[0] + 8 < (float)line->mask))
    return false;
  uint32_t age = (uint32_t)wholes[0];
  uint32_t oldest = (line->now - age - 2) & line->mask;
  uint32_t newest = line->now & line->mask;
  if (oldest + 6 > line->mask || newest + 3 > line->mask || (!delay->has_filled && line->now < age))
    return false;

  const float *near = line->samples + oldest;
  kt_f32x4 echo = kt_load(near + 2);
  if (variant & KT_LINEAR)
    echo = KT_LINEAR_BETWEEN(ages - wholes, echo, kt_load(near + 1));
  else if (variant & KT_CUBIC)
    echo =
        KT_CUBIC_BETWEEN(ages - wholes, kt_load(near + 3), echo, kt_load(near + 1), kt_load(near));
  kt_f32x4 fed = variant & DELAY_PLAIN ? kt_load(in) : kt_load(in) + feedbacks * echo;
  kt_store(line->samples + newest, kt_audible_lanes(fed));
  kt_store(out, variant & DELAY_ALLPASS ? echo - feedbacks * fed : echo);
  line->now += KT_LANES;
  delay->age = ages[3];
  delay->feedback = feedbacks[3];
  return true;
}

static void run_delay(kt_unit *unit, int frames) {
  delay_state *state = unit->state;
  int variant = unit->ugen->variant;
  // The uninterpolated loops move their feedback a frame later, unless their time moves too.
  bool lags =
      variant & KT_UNINTERPOLATED && unit->in[DELAY_SECONDS].last == kt_in(unit, DELAY_SECONDS);
  bool follows = kt_varies(unit, DELAY_SECONDS);
  delay_slopes slopes = follows ? (delay_slopes){0} : aim_delay(unit, state, frames);
  float scratch[KT_SYNTH_BLOCK];
  const float *in = kt_held(unit, DELAY_IN + state->is_buffered, scratch);
  delay_state delay = *state;
  delay.feedback -= lags ? slopes.feedback : 0;
  for (int i = 0; i < frames; i++) {
    while (!follows && i + KT_LANES <= frames &&
           step_delay_lanes(&delay, slopes, variant, in + i, unit->out + i))
      i += KT_LANES;
    if (i == frames)
      break;
    if (follows) {
      delay.age = delay_age(unit, state, i);
      delay.feedback = delay_feedback(unit, state, i);
    }
    slide_delay(&delay, slopes);
    unit->out[i] = step_delay(&delay, variant, in[i]);
  }
  delay.feedback += lags ? slopes.feedback : 0;
  delay.has_filled |= delay.line.now > delay.line.mask;
  *state = delay;
}

static void run_undelayed(kt_unit *unit, int frames) {
  for (int i = 0; i < frames; i++)
    unit->out[i] = kt_at(unit, DELAY_IN, i);
}

static void start_delay(kt_unit *unit) {
  open_delay(unit, unit->state, 0);
  bool is_fixed = unit->in[DELAY_SECONDS].rate == KT_SCALAR_RATE;
  if (unit->ugen->variant & DELAY_PLAIN && is_fixed && kt_in(unit, DELAY_SECONDS) == 0) {
    unit->run = run_undelayed;
    kt_advance(unit);
  }
}

#define KT_DELAY(kind, points)                                                                     \
  {                                                                                                \
    .start = start_delay, .run = run_delay, .state = sizeof(delay_state),                          \
    .inputs = (kind) == DELAY_PLAIN ? 3 : 4, .outputs = 1, .variant = (kind) + (points)            \
  }

const kt_ugen kt_DelayN = KT_DELAY(DELAY_PLAIN, KT_UNINTERPOLATED);
const kt_ugen kt_DelayL = KT_DELAY(DELAY_PLAIN, KT_LINEAR);
const kt_ugen kt_DelayC = KT_DELAY(DELAY_PLAIN, KT_CUBIC);
const kt_ugen kt_CombN = KT_DELAY(DELAY_COMB, KT_UNINTERPOLATED);
const kt_ugen kt_CombL = KT_DELAY(DELAY_COMB, KT_LINEAR);
const kt_ugen kt_CombC = KT_DELAY(DELAY_COMB, KT_CUBIC);
const kt_ugen kt_AllpassN = KT_DELAY(DELAY_ALLPASS, KT_UNINTERPOLATED);
const kt_ugen kt_AllpassL = KT_DELAY(DELAY_ALLPASS, KT_LINEAR);
const kt_ugen kt_AllpassC = KT_DELAY(DELAY_ALLPASS, KT_CUBIC);

// The line is as much of the buffer as is a power of two.
static bool borrow_delay_line(kt_unit *unit, kt_delay_line *line) {
  const kt_buffer *buffer = kt_buffer_to_write(unit);
  if (buffer) {
    line->samples = buffer->samples;
    line->mask = INT32_MAX >> __builtin_clz(buffer->size);
  }
  return buffer;
}

static void start_buffer_delay(kt_unit *unit) {
  delay_state *delay = unit->state;
  delay->is_buffered = true;
  kt_clear_buffer(kt_buffer_to_read(unit));
  borrow_delay_line(unit, &delay->line);
  tune_delay(unit, delay, 0);
}

static void run_buffer_delay(kt_unit *unit, int frames) {
  if (borrow_delay_line(unit, &((delay_state *)unit->state)->line))
    run_delay(unit, frames);
  else
    kt_fill(unit->out, frames, 0);
}

#define KT_BUFFER_DELAY(kind, points)                                                              \
  {                                                                                                \
    .start = start_buffer_delay, .run = run_buffer_delay, .state = sizeof(delay_state),            \
    .inputs = (kind) == DELAY_PLAIN ? 3 : 4, .outputs = 1, .variant = (kind) + (points)            \
  }

const kt_ugen kt_BufDelayN = KT_BUFFER_DELAY(DELAY_PLAIN, KT_UNINTERPOLATED);
const kt_ugen kt_BufDelayL = KT_BUFFER_DELAY(DELAY_PLAIN, KT_LINEAR);
const kt_ugen kt_BufDelayC = KT_BUFFER_DELAY(DELAY_PLAIN, KT_CUBIC);
const kt_ugen kt_BufCombN = KT_BUFFER_DELAY(DELAY_COMB, KT_UNINTERPOLATED);
const kt_ugen kt_BufCombL = KT_BUFFER_DELAY(DELAY_COMB, KT_LINEAR);
const kt_ugen kt_BufCombC = KT_BUFFER_DELAY(DELAY_COMB, KT_CUBIC);
const kt_ugen kt_BufAllpassN = KT_BUFFER_DELAY(DELAY_ALLPASS, KT_UNINTERPOLATED);
const kt_ugen kt_BufAllpassL = KT_BUFFER_DELAY(DELAY_ALLPASS, KT_LINEAR);
const kt_ugen kt_BufAllpassC = KT_BUFFER_DELAY(DELAY_ALLPASS, KT_CUBIC);

// Pluck is Karplus and Strong's string: a comb with a one-pole filter in its loop, which a trigger
// opens to the input for one period.

enum { PLUCK_IN, PLUCK_TRIGGER, PLUCK_SECONDS = 3, PLUCK_POLE = 5, PLUCK_INPUTS };

typedef struct {
  delay_state delay;
  float trigger, level;
  int32_t open_frames;
} pluck_state;

static void start_pluck(kt_unit *unit) { open_delay(unit, unit->state, 1); }

static void run_pluck(kt_unit *unit, int frames) {
  pluck_state *pluck = unit->state;
  delay_state *delay = &pluck->delay;
  delay_slopes slopes = aim_delay(unit, delay, frames);
  float scratch[KT_SYNTH_BLOCK];
  const float *poles = kt_ramped(unit, PLUCK_POLE, scratch);
  for (int i = 0; i < frames; i++) {
    if (kt_triggered(&pluck->trigger, kt_at(unit, PLUCK_TRIGGER, i)))
      pluck->open_frames = kt_to_int(kt_in(unit, PLUCK_SECONDS) * kt_sample_rate(unit) + 0.5);
    bool is_open = pluck->open_frames > 0;
    pluck->open_frames -= is_open;
    slide_delay(delay, slopes);
    float echo = tap_delay(delay, 0, KT_CUBIC);
    float level = (1 - __builtin_fabsf(poles[i])) * echo + poles[i] * pluck->level;
    kt_push(&delay->line, (is_open ? kt_at(unit, PLUCK_IN, i) : 0) + delay->feedback * level);
    unit->out[i] = pluck->level = level;
  }
  delay->has_filled |= delay->line.now > delay->line.mask;
  pluck->level = kt_flush(pluck->level);
}

const kt_ugen kt_Pluck = {.start = start_pluck,
                          .run = run_pluck,
                          .state = sizeof(pluck_state),
                          .inputs = PLUCK_INPUTS,
                          .outputs = 1,
                          .variant = DELAY_COMB + KT_CUBIC};
