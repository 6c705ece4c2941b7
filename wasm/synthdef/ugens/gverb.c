// GVerb: Juhana Sadeharju's design, with his tunings. The input is damped and diffused into a line
// whose four taps are the early reflections. They feed a network of four loops, which is the tail,
// and three more diffusers for each side make the sum stereo. A vector has a lane for each tap or
// loop.

#include "synthdef/ugens/delay_line.h"
#include "synthdef/ugens/settings.h"

enum {
  GVERB_IN,
  GVERB_METRES,
  GVERB_SECONDS,
  GVERB_DAMPING,
  GVERB_BANDWIDTH,
  GVERB_SPREAD,
  GVERB_DRY,
  GVERB_EARLY,
  GVERB_TAIL,
  GVERB_MOST_METRES,
  GVERB_INPUTS
};

enum { GVERB_SIDE_DIFFUSERS = 3, GVERB_LONGEST_TAP = 44000, GVERB_METRES_A_SECOND = 340 };

static const double GVERB_LOOP_SHARES[KT_LANES] = {1, 0.81649, 0.7071, 0.63245};
static const double GVERB_TAP_SHARES[KT_LANES] = {0.41, 0.3, 0.155, 0};

typedef struct {
  kt_delay_line line;
  int32_t length;
} gverb_line;

typedef struct {
  gverb_line entry, diffusers[2][GVERB_SIDE_DIFFUSERS], loops[KT_LANES];
  kt_delay_line early;
  kt_i32x4 tap_ages, loop_ages;
  kt_f32x4 tap_gains, loop_gains, damped;
  kt_f32x4 levels; // dry, early and tail
  float decay;     // for each frame
  float input;
} gverb_state;

static bool is_prime(int32_t number) {
  for (int32_t factor = 2; factor * factor <= number; factor++) {
    if (number % factor == 0)
      return false;
  }
  return number > 1;
}

static int32_t nearest_prime(int32_t number) {
  for (int32_t distance = 0;; distance++) {
    if (is_prime(number + distance))
      return number + distance;
    if (is_prime(number - distance))
      return number - distance;
  }
}

static float room_frames(const kt_unit *unit, float metres) {
  return kt_clip(kt_sample_rate(unit) * metres / GVERB_METRES_A_SECOND, 0, 1 << 30);
}

static bool open_gverb_line(kt_unit *unit, gverb_line *line, float frames) {
  line->length = kt_int_within(__builtin_rintf(frames), 1, INT32_MAX);
  return kt_open_delay_line(unit, &line->line, line->length);
}

// The four diffusers on the way to a side divide the shortest loop's length among them, at places
// that the spread shifts.
static bool open_diffusers(kt_unit *unit, gverb_state *gverb) {
  static const float shifts[2][2] = {{0.125541F, 0.854046F}, {-0.568366F, -0.126815F}};
  float spread = kt_clip(kt_in(unit, GVERB_SPREAD), -1000, 1000);
  float scale = (float)gverb->loops[KT_LANES - 1].length / 1341;
  bool ok = open_gverb_line(unit, &gverb->entry, 210 * scale);
  for (int side = 0; side < 2; side++) {
    float places[] = {210, 369 + __builtin_truncf(spread * shifts[side][0]),
                      931 + __builtin_truncf(3 * spread * shifts[side][1]), 1341};
    for (int i = 0; ok && i < GVERB_SIDE_DIFFUSERS; i++)
      ok = open_gverb_line(unit, &gverb->diffusers[side][i], (places[i + 1] - places[i]) * scale);
  }
  return ok;
}

static kt_f32x4 gains_after(float decay, kt_i32x4 ages) {
  kt_f32x4 gains = {0};
  for (int i = 0; i < KT_LANES; i++)
    gains[i] = kt_power(decay, ages[i]);
  return gains;
}

// The loops keep the room that they started with, and the first one its length too.
static void size_room(const kt_unit *unit, gverb_state *gverb, float metres) {
  float frames = room_frames(unit, metres);
  for (int i = 0; i < KT_LANES; i++) {
    int32_t length = gverb->loops[i].length;
    gverb->loop_ages[i] = i ? kt_int_within(GVERB_LOOP_SHARES[i] * frames, 1, length) : length;
    gverb->tap_ages[i] = 5 + kt_int_within(GVERB_TAP_SHARES[i] * frames, 0, GVERB_LONGEST_TAP);
  }
  gverb->tap_gains = gains_after(gverb->decay, gverb->tap_ages);
}

static void start_gverb(kt_unit *unit) {
  gverb_state *gverb = unit->state;
  float frames = room_frames(unit, kt_in(unit, GVERB_METRES));
  for (int i = 0; i < KT_LANES; i++) {
    float length = i ? (float)GVERB_LOOP_SHARES[i] * frames : (float)nearest_prime((int32_t)frames);
    if (!open_gverb_line(unit, &gverb->loops[i], length))
      return;
  }
  if (!open_diffusers(unit, gverb) || !kt_open_delay_line(unit, &gverb->early, GVERB_LONGEST_TAP))
    return;
  gverb->decay = kt_decay_factor(unit, kt_in(unit, GVERB_SECONDS));
  size_room(unit, gverb, kt_in(unit, GVERB_METRES));
}

typedef struct {
  kt_f32x4 taps, loops, levels;
} gverb_slopes;

// As in scsynth, the gains jump to their new values and then move as far again, and the taps learn
// of a new decay only at the next change.
static gverb_slopes retune_gverb(kt_unit *unit, gverb_state *gverb, int frames) {
  float metres = kt_in(unit, GVERB_METRES);
  float most = kt_in(unit, GVERB_MOST_METRES);
  bool changed = kt_changed(unit, GVERB_METRES, GVERB_TAIL);
  if (!changed && unit->voice->block > 0 && metres >= 1 && metres < most)
    return (gverb_slopes){0};
  kt_f32x4 old_taps = gverb->tap_gains;
  size_room(unit, gverb, metres > 1 ? (metres < most ? metres : most - 1) : 1);
  kt_f32x4 old_loops = -gains_after(gverb->decay, gverb->loop_ages);
  gverb->decay = kt_decay_factor(unit, kt_in(unit, GVERB_SECONDS));
  gverb->loop_gains = -gains_after(gverb->decay, gverb->loop_ages);
  kt_f32x4 levels = {kt_in(unit, GVERB_DRY), kt_in(unit, GVERB_EARLY), kt_in(unit, GVERB_TAIL)};
  return (gverb_slopes){(gverb->tap_gains - old_taps) / (float)frames,
                        (gverb->loop_gains - old_loops) / (float)frames,
                        (levels - gverb->levels) / (float)frames};
}

KT_INLINE float diffuse(gverb_line *diffuser, float gain, float x) {
  float echo = kt_tap(&diffuser->line, diffuser->length);
  float fed = x - gain * echo;
  kt_push(&diffuser->line, fed);
  return echo + gain * fed;
}

// Returns the early reflections and the tail, at their levels.
KT_INLINE float step_gverb_room(gverb_state *gverb, float damping, float x) {
  kt_f32x4 early = {0};
  kt_f32x4 tail = {0};
  for (int i = 0; i < KT_LANES; i++) {
    early[i] = kt_tap(&gverb->early, gverb->tap_ages[i]);
    tail[i] = kt_tap(&gverb->loops[i].line, gverb->loop_ages[i]);
  }
  kt_push(&gverb->early, x);
  early *= gverb->tap_gains;
  tail = gverb->damped = tail * gverb->loop_gains * (1 - damping) + gverb->damped * damping;

  static const kt_f32x4 mixing[KT_LANES] = {
      {1, 1, -1, -1}, {1, -1, -1, 1}, {-1, 1, -1, 1}, {1, 1, 1, 1}};
  for (int i = 0; i < KT_LANES; i++)
    kt_push(&gverb->loops[i].line, early[i] + kt_sum(mixing[i] * tail) / 2);
  return kt_sum((kt_f32x4){1, -1, 1, -1} * (early * gverb->levels[1] + tail * gverb->levels[2]));
}

static void run_gverb(kt_unit *unit, int frames) {
  gverb_state *gverb = unit->state;
  gverb_slopes slopes = retune_gverb(unit, gverb, frames);
  float damping = kt_in(unit, GVERB_DAMPING);
  float bandwidth = kt_in(unit, GVERB_BANDWIDTH);
  for (int i = 0; i < frames; i++) {
    float x = kt_audible(kt_at(unit, GVERB_IN, i));
    gverb->input = kt_linear(bandwidth, gverb->input, x);
    float room = step_gverb_room(gverb, damping, diffuse(&gverb->entry, 0.75F, gverb->input));
    for (int side = 0; side < 2; side++) {
      float wet = room + x * gverb->levels[1];
      for (int stage = 0; stage < GVERB_SIDE_DIFFUSERS; stage++)
        wet = diffuse(&gverb->diffusers[side][stage], stage ? 0.625F : 0.75F, wet);
      kt_out(unit, side)[i] = wet + x * gverb->levels[0];
    }
    gverb->tap_gains += slopes.taps;
    gverb->loop_gains += slopes.loops;
    gverb->levels += slopes.levels;
  }
  gverb->input = kt_flush(gverb->input);
  for (int i = 0; i < KT_LANES; i++)
    gverb->damped[i] = kt_flush(gverb->damped[i]);
}

const kt_ugen kt_GVerb = {.start = start_gverb,
                          .run = run_gverb,
                          .state = sizeof(gverb_state),
                          .inputs = GVERB_INPUTS,
                          .outputs = 2};
