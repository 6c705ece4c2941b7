// Noise. It has the spectrum and the distribution of scsynth's, but other numbers.

#include "synthdef/ugens/interpolation.h"
#include "synthdef/unit.h"

#define KT_NOISE(starter, runner, type, input_count, kind)                                         \
  {                                                                                                \
    .start = (starter), .run = (runner), .state = sizeof(type), .inputs = (input_count),           \
    .outputs = 1, .variant = (kind)                                                                \
  }

KT_INLINE float random_sign(kt_unit *unit) { return kt_random_bits(unit) >> 31 ? 1 : -1; }

// As kt_random_bits would give them. It writes whole vectors.
KT_OUTLINE void draw_random_words(kt_unit *unit, uint32_t *words, int count) {
  kt_u32x4 counters = unit->voice->random + KT_RANDOM_STEP * (kt_u32x4){1, 2, 3, 4};
  for (int i = 0; i < count; i += KT_LANES, counters += KT_RANDOM_STEP * KT_LANES) {
    kt_u32x4 bits = counters;
    KT_SCRAMBLE(bits);
    memcpy(words + i, &bits, sizeof bits);
  }
  unit->voice->random += KT_RANDOM_STEP * count;
}

static void run_white_noise(kt_unit *unit, int frames) {
  if (frames == 1) {
    *unit->out = kt_random_signed(unit);
    return;
  }
  uint32_t words[KT_SYNTH_BLOCK];
  draw_random_words(unit, words, KT_SYNTH_BLOCK);
  for (int i = 0; i < KT_SYNTH_BLOCK; i++)
    unit->out[i] = 2 * kt_random_share(words[i]) - 1;
}

static void run_clip_noise(kt_unit *unit, int frames) {
  for (int i = 0; i < frames; i++)
    unit->out[i] = random_sign(unit);
}

const kt_ugen kt_WhiteNoise = {.run = run_white_noise, .outputs = 1};
const kt_ugen kt_ClipNoise = {.run = run_clip_noise, .outputs = 1};

// Flips one bit of a word in each frame.
static void run_gray_noise(kt_unit *unit, int frames) {
  uint32_t *word = unit->state;
  uint32_t draws[KT_SYNTH_BLOCK];
  draw_random_words(unit, draws, frames);
  for (int i = 0; i < frames; i++) {
    *word ^= 1U << draws[i] % 32;
    unit->out[i] = (float)(int32_t)*word * 0x1p-31F;
  }
}

const kt_ugen kt_GrayNoise = KT_NOISE(NULL, run_gray_noise, uint32_t, 0, 0);

// Pink noise has the same power in each octave. So it is white noise plus, for each octave below,
// a random level that is held for twice as long, on average, as that of the octave above.

enum { PINK_OCTAVES = 16 };

// From 0 to 1/8, and so coarse that sums of them are exact in floats.
KT_INLINE float pink_level(uint32_t bits) { return (float)(int32_t)(bits >> 13) * 0x1p-22F; }

static void run_pink_noise(kt_unit *unit, int frames) {
  float *held = unit->state;
  float rumble = -1;
  for (int octave = 0; octave < PINK_OCTAVES; octave++) {
    if (unit->voice->block < 0)
      held[octave] = pink_level(kt_random_bits(unit));
    rumble += held[octave];
  }
  uint32_t draws[KT_SYNTH_BLOCK][2];
  draw_random_words(unit, (uint32_t *)draws, 2 * frames);
  for (int i = 0; i < frames; i++) {
    // Half of all words end in no zero, a quarter in one, and so on.
    uint32_t word = draws[i][0];
    float *due = &held[__builtin_ctz(word | 1U << 31) % PINK_OCTAVES];
    rumble += pink_level(word) - *due;
    *due = pink_level(word);
    unit->out[i] = rumble + pink_level(draws[i][1]);
  }
}

const kt_ugen kt_PinkNoise = KT_NOISE(NULL, run_pink_noise, float[PINK_OCTAVES], 0, 0);

static void start_brown_noise(kt_unit *unit) {
  *unit->out = *(float *)unit->state = kt_random_signed(unit);
}

static void run_brown_noise(kt_unit *unit, int frames) {
  float level = *(float *)unit->state;
  run_white_noise(unit, frames);
  for (int i = 0; i < frames; i++) {
    level += unit->out[i] / 8;
    if (__builtin_fabsf(level) > 1)
      level = __builtin_copysignf(2, level) - level;
    unit->out[i] = level;
  }
  *(float *)unit->state = level;
}

const kt_ugen kt_BrownNoise = KT_NOISE(start_brown_noise, run_brown_noise, float, 0, 0);

// The variant is 1 for impulses of both signs.
static void run_dust(kt_unit *unit, int frames) {
  float chance = kt_in(unit, 0) * kt_sample_seconds(unit);
  float is_signed = unit->ugen->variant;
  for (int i = 0; i < frames; i++) {
    float draw = kt_random(unit);
    unit->out[i] = draw < chance ? draw / chance * (1 + is_signed) - is_signed : 0;
  }
}

const kt_ugen kt_Dust = {.run = run_dust, .inputs = 1, .outputs = 1};
const kt_ugen kt_Dust2 = {.run = run_dust, .inputs = 1, .outputs = 1, .variant = 1};

typedef struct {
  float last, before;
} crackle_state;

static void run_crackle(kt_unit *unit, int frames) {
  crackle_state *crackle = unit->state;
  for (int i = 0; i < frames; i++) {
    unit->out[i] = __builtin_fabsf(crackle->last * kt_in(unit, 0) - crackle->before - 0.05F);
    *crackle = (crackle_state){unit->out[i], crackle->last};
  }
}

static void start_crackle(kt_unit *unit) {
  ((crackle_state *)unit->state)->last = kt_random(unit);
  kt_advance(unit);
}

const kt_ugen kt_Crackle = KT_NOISE(start_crackle, run_crackle, crackle_state, 1, 0);

// Low-frequency noise joins random points in one of these ways.
enum { NOISE_SIGNS, NOISE_STEPS, NOISE_LINES, NOISE_CURVES };

// The LFNoise units read their frequency at each point, and put the next a whole number of frames
// later.

typedef struct {
  float level, slope, bend;
  float point, midpoint; // a curve runs from one midpoint of its points to the next
  int32_t frames_left;
} segment_noise;

static void begin_noise_segment(kt_unit *unit, segment_noise *noise) {
  int kind = unit->ugen->variant;
  double length = kt_sample_rate(unit) / kt_clip(kt_in(unit, 0), 0.001F, KT_INFINITY);
  noise->frames_left = kt_int_within(length, kind == NOISE_CURVES ? 2 : 1, INT32_MAX);
  float frames = (float)noise->frames_left;
  float point = kind == NOISE_SIGNS ? random_sign(unit) : kt_random_signed(unit);
  if (kind == NOISE_CURVES) {
    noise->level = noise->midpoint;
    noise->midpoint = (noise->point + point) / 2;
    noise->point = point;
    float shortfall = noise->midpoint - noise->level - frames * noise->slope;
    noise->bend = 2 * shortfall / (frames * frames + frames);
  } else if (kind == NOISE_LINES) {
    noise->slope = (point - noise->level) / frames;
  } else {
    noise->level = point;
  }
}

static void run_segment_noise(kt_unit *unit, int frames) {
  segment_noise *noise = unit->state;
  for (int i = 0; i < frames; i++, noise->frames_left--) {
    if (!noise->frames_left)
      begin_noise_segment(unit, noise);
    unit->out[i] = noise->level;
    noise->slope += noise->bend;
    noise->level += noise->slope;
  }
}

static void start_segment_noise(kt_unit *unit) {
  segment_noise *noise = unit->state;
  noise->level = noise->point = kt_random_signed(unit);
  noise->midpoint = noise->point / 2;
  kt_advance(unit);
}

#define KT_SEGMENT_NOISE(kind)                                                                     \
  KT_NOISE(start_segment_noise, run_segment_noise, segment_noise, 1, kind)

const kt_ugen kt_LFClipNoise = KT_SEGMENT_NOISE(NOISE_SIGNS);
const kt_ugen kt_LFNoise0 = KT_SEGMENT_NOISE(NOISE_STEPS);
const kt_ugen kt_LFNoise1 = KT_SEGMENT_NOISE(NOISE_LINES);
const kt_ugen kt_LFNoise2 = KT_SEGMENT_NOISE(NOISE_CURVES);

// The LFD units follow their frequency all the time, with a phase that falls from 1 to 0.

typedef struct {
  float phase;
  float points[4]; // the newest last
} phased_noise;

static void add_noise_point(kt_unit *unit, float points[4]) {
  int kind = unit->ugen->variant;
  float reach = kind == NOISE_CURVES ? 0.8F : 1; // a curve overshoots its points
  for (int i = 0; i < 3; i++)
    points[i] = points[i + 1];
  points[3] = kind == NOISE_SIGNS ? random_sign(unit) : reach * kt_random_signed(unit);
}

static void run_phased_noise(kt_unit *unit, int frames) {
  phased_noise *noise = unit->state;
  float *points = noise->points;
  int kind = unit->ugen->variant;
  float seconds = kt_sample_seconds(unit);
  for (int i = 0; i < frames; i++) {
    noise->phase -= kt_at(unit, 0, i) * seconds;
    if (noise->phase < 0) {
      noise->phase = kt_fraction(noise->phase);
      add_noise_point(unit, points);
    }
    if (kind == NOISE_CURVES)
      unit->out[i] = kt_cubic(1 - noise->phase, points[0], points[1], points[2], points[3]);
    else
      unit->out[i] = kt_linear(kind == NOISE_LINES ? noise->phase : 0, points[3], points[2]);
  }
}

static void start_phased_noise(kt_unit *unit) {
  phased_noise *noise = unit->state;
  for (int i = 0; unit->ugen->variant >= NOISE_LINES && i < 4; i++)
    add_noise_point(unit, noise->points);
  kt_advance(unit);
}

#define KT_PHASED_NOISE(kind) KT_NOISE(start_phased_noise, run_phased_noise, phased_noise, 1, kind)

const kt_ugen kt_LFDClipNoise = KT_PHASED_NOISE(NOISE_SIGNS);
const kt_ugen kt_LFDNoise0 = KT_PHASED_NOISE(NOISE_STEPS);
const kt_ugen kt_LFDNoise1 = KT_PHASED_NOISE(NOISE_LINES);
const kt_ugen kt_LFDNoise3 = KT_PHASED_NOISE(NOISE_CURVES);
