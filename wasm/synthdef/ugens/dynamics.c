// Units that measure a signal's level, and those that change it by what they measure.

#include "synthdef/ugens/settings.h"

// Amplitude and Compander share an envelope follower, whose times are to -20 dB.

typedef struct {
  float attack, release, level;
  float gain; // Compander's
} envelope_follower;

static void tune_follower(kt_unit *unit, envelope_follower *follower, int first) {
  if (!kt_changed(unit, first, 2))
    return;
  follower->attack = kt_decay_factor(unit, 3.0 * kt_in(unit, first));
  follower->release = kt_decay_factor(unit, 3.0 * kt_in(unit, first + 1));
}

KT_INLINE float follow_envelope(envelope_follower *follower, float x) {
  x = __builtin_fabsf(x);
  float left = x < follower->level ? follower->release : follower->attack;
  return follower->level = x + (follower->level - x) * left;
}

static void run_amplitude(kt_unit *unit, int frames) {
  envelope_follower *follower = unit->state;
  // At control rate it follows every frame of an audio wire, which makes its times 64 times
  // shorter.
  int steps = unit->in[0].mask && !kt_is_audio(unit) ? KT_SYNTH_BLOCK : 1;
  tune_follower(unit, follower, 1);
  if (unit->voice->block < 0) {
    follower->level = __builtin_fabsf(kt_in(unit, 0));
    steps = 1;
  }
  for (int i = 0; i < frames * steps; i++)
    unit->out[i & (frames - 1)] = follow_envelope(follower, kt_at(unit, 0, i));
  follower->level = kt_flush(follower->level);
}

const kt_ugen kt_Amplitude = {
    .run = run_amplitude, .state = sizeof(envelope_follower), .inputs = 3, .outputs = 1};

enum {
  COMPANDER_IN,
  COMPANDER_CONTROL,
  COMPANDER_THRESHOLD,
  COMPANDER_SLOPE_BELOW,
  COMPANDER_SLOPE_ABOVE,
  COMPANDER_ATTACK,
  COMPANDER_RELEASE,
  COMPANDER_INPUTS
};

static void run_compander(kt_unit *unit, int frames) {
  envelope_follower *follower = unit->state;
  tune_follower(unit, follower, COMPANDER_ATTACK);
  for (int i = 0; i < frames; i++)
    follow_envelope(follower, kt_at(unit, COMPANDER_CONTROL, i));

  float threshold = kt_in(unit, COMPANDER_THRESHOLD);
  bool is_below = follower->level < threshold;
  float curve = kt_in(unit, is_below ? COMPANDER_SLOPE_BELOW : COMPANDER_SLOPE_ABOVE);
  float target = kt_power(follower->level / threshold, curve - 1);
  if (is_below && target > 1e15F)
    target = 1;
  float slope = (target - follower->gain) / kt_block_frames(unit);
  for (int i = 0; i < frames; i++)
    unit->out[i] = kt_at(unit, COMPANDER_IN, i) * (follower->gain + (float)i * slope);
  follower->gain += (float)frames * slope;
}

const kt_ugen kt_Compander = {.run = run_compander,
                              .state = sizeof(envelope_follower),
                              .inputs = COMPANDER_INPUTS,
                              .outputs = 1};

// Limiter and Normalizer delay their input by two periods. During each period, the gain moves to
// what suits the peak of that period and the next.

enum { LEVELLER_IN, LEVELLER_CEILING, LEVELLER_SECONDS, LEVELLER_INPUTS };
enum { LEVELLER_LIMITS, LEVELLER_NORMALIZES };

typedef struct {
  float *line; // two periods
  int32_t period, position;
  float gain, slope;
  float peak, last_peak;
  bool is_huge;
} leveller_state;

static void aim_leveller(const kt_unit *unit, leveller_state *leveller) {
  float peak = leveller->peak > leveller->last_peak ? leveller->peak : leveller->last_peak;
  float ceiling = kt_in(unit, LEVELLER_CEILING);
  float target = peak > ceiling ? ceiling / peak : 1;
  if (unit->ugen->variant == LEVELLER_NORMALIZES)
    target = peak > 1e-5F ? ceiling / peak : ceiling * 1e5F;
  leveller->slope = (target - leveller->gain) * (1.0F / (float)leveller->period);
  leveller->is_huge = target + leveller->gain > 100;
  leveller->last_peak = leveller->peak;
  leveller->peak = 0;
}

// Within one period.
static void level_frames(leveller_state *leveller, const float *in, float *out, int count) {
  float *line = leveller->line + leveller->position;
  float gain = leveller->gain;
  float slope = leveller->slope;
  kt_f32x4 peaks = kt_splat(leveller->peak);
  int i = 0;
  // Where the huge gain of a silence comes down depends on the rounding of each of scsynth's steps.
  if (!leveller->is_huge) {
    kt_f32x4 gains = gain + (kt_f32x4){0, 1, 2, 3} * slope;
    for (; i + KT_LANES <= count; i += KT_LANES, gains += KT_LANES * slope) {
      kt_f32x4 x = kt_load(in + i);
      kt_store(out + i, kt_load(line + i) * gains);
      kt_store(line + i, x);
      peaks = kt_max(peaks, kt_abs(x));
    }
    gain = gains[0];
  }
  float peak = 0;
  for (int lane = 0; lane < KT_LANES; lane++)
    peak = peaks[lane] > peak ? peaks[lane] : peak;
  for (; i < count; i++, gain += slope) {
    out[i] = line[i] * gain;
    line[i] = in[i];
    peak = __builtin_fabsf(in[i]) > peak ? __builtin_fabsf(in[i]) : peak;
  }
  leveller->gain = gain;
  leveller->peak = peak;
}

static void run_leveller(kt_unit *unit, int frames) {
  leveller_state *leveller = unit->state;
  float scratch[KT_SYNTH_BLOCK];
  const float *in = kt_held(unit, LEVELLER_IN, scratch);
  for (int done = 0, count; done < frames; done += count) {
    int32_t end = leveller->position < leveller->period ? leveller->period : 2 * leveller->period;
    count = kt_least(frames - done, end - leveller->position);
    level_frames(leveller, in + done, unit->out + done, count);
    leveller->position += count;
    if (leveller->position < end)
      return;
    aim_leveller(unit, leveller);
    leveller->position = end == leveller->period ? end : 0;
  }
}

static void start_leveller(kt_unit *unit) {
  leveller_state *leveller = unit->state;
  double period = __builtin_ceil(kt_in(unit, LEVELLER_SECONDS) * kt_sample_rate(unit));
  leveller->period = kt_int_within(period, 1, INT32_MAX);
  leveller->gain = 1;
  leveller->line = kt_unit_take(unit, 2.0 * leveller->period * sizeof(float));
  if (leveller->line)
    kt_advance(unit);
}

#define KT_LEVELLER(kind)                                                                          \
  {                                                                                                \
    .start = start_leveller, .run = run_leveller, .state = sizeof(leveller_state),                 \
    .inputs = LEVELLER_INPUTS, .outputs = 1, .variant = (kind)                                     \
  }

const kt_ugen kt_Limiter = KT_LEVELLER(LEVELLER_LIMITS);
const kt_ugen kt_Normalizer = KT_LEVELLER(LEVELLER_NORMALIZES);

enum { SILENCE_IN, SILENCE_THRESHOLD, SILENCE_SECONDS, SILENCE_DONE_ACTION, SILENCE_INPUTS };

static void start_detect_silence(kt_unit *unit) { *(int64_t *)unit->state = -1; }

static void run_detect_silence(kt_unit *unit, int frames) {
  int64_t *quiet_frames = unit->state; // -1 until there has been a sound
  int32_t enough = kt_to_int(kt_in(unit, SILENCE_SECONDS) * kt_sample_rate(unit));
  for (int i = 0; i < frames; i++) {
    bool is_silent = false;
    if (__builtin_fabsf(kt_at(unit, SILENCE_IN, i)) > kt_in(unit, SILENCE_THRESHOLD))
      *quiet_frames = 0;
    else if (*quiet_frames >= 0)
      is_silent = ++*quiet_frames >= enough;
    if (is_silent)
      kt_done_action(unit, kt_in(unit, SILENCE_DONE_ACTION));
    if (unit->output_count)
      unit->out[i] = is_silent;
  }
}

const kt_ugen kt_DetectSilence = {.start = start_detect_silence,
                                  .run = run_detect_silence,
                                  .state = sizeof(int64_t),
                                  .inputs = SILENCE_INPUTS};
