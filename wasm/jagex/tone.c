#include "jagex/tone.h"

#include "core/maths.h"
#include "jagex/integers.h"

#define JAGEX_TENTH_OF_A_SEMITONE 1.0057929410678534

enum {
  JAGEX_SHORTEST_TONE_MS = 10,
  JAGEX_GATE_TICK = 256,
  JAGEX_CLEARING_SLICE = 1 << 14,
  JAGEX_OVERRUN = 2 * JAGEX_BLOCK, // room for the blocks that cross a tone's end
};

typedef int32_t jagex_levels[JAGEX_BLOCK + KT_LANES];

static jagex_oscillator jagex_tune(const jagex_curve *curve, double ratio, double frames_a_ms) {
  const double phases_a_ms = JAGEX_CYCLE / 1000.0; // at one hertz
  double range = jagex_minus(curve->to, curve->from);
  return (jagex_oscillator){
      .wave = curve->wave,
      .base = jagex_truncate(curve->from * phases_a_ms / frames_a_ms),
      .span = jagex_truncate(range * phases_a_ms * ratio / frames_a_ms),
      .gain = JAGEX_UNITY,
  };
}

uint32_t jagex_tone_open(jagex_tone *tone, kt_loader *loader, const jagex_patch *patch) {
  if (patch->duration_ms < JAGEX_SHORTEST_TONE_MS)
    return 0;
  tone->patch = patch;
  tone->start = jagex_frames(patch->start_ms);
  tone->frames = jagex_frames(patch->duration_ms);
  tone->samples = KT_RESERVE(loader, int32_t, tone->frames + JAGEX_OVERRUN);

  double frames_a_ms = (double)tone->frames / patch->duration_ms;
  uint32_t waves = 0;
  KT_UNROLL(1)
  for (int i = 0; i < JAGEX_ENVELOPES; i++) {
    const jagex_curve *curve = &patch->curves[i];
    tone->envelopes[i] = (jagex_envelope){.points = curve->points, .frames = tone->frames};
    bool oscillates = i == JAGEX_PITCH || i == JAGEX_VIBRATO_RATE || i == JAGEX_TREMOLO_RATE;
    if (oscillates && curve->wave <= JAGEX_NOISE)
      waves |= 1U << curve->wave;
  }
  tone->vibrato = jagex_tune(&patch->curves[JAGEX_VIBRATO_RATE], 1, frames_a_ms);
  tone->tremolo = jagex_tune(&patch->curves[JAGEX_TREMOLO_RATE], 1, frames_a_ms);
  for (uint32_t i = 0; i < patch->harmonic_count; i++) {
    const jagex_harmonic *harmonic = &patch->harmonics[i];
    double ratio = kt_pow(JAGEX_TENTH_OF_A_SEMITONE, harmonic->offset);
    tone->harmonics[i] = jagex_tune(&patch->curves[JAGEX_PITCH], ratio, frames_a_ms);
    tone->harmonics[i].gain = harmonic->volume * (JAGEX_UNITY / 2) / 100;
    tone->delays[i] = (int32_t)(harmonic->delay_ms * frames_a_ms);
    tone->longest_delay = kt_most(tone->longest_delay, tone->delays[i]);
  }
  tone->echo_frames = patch->echo_volume ? (int32_t)(patch->echo_delay_ms * frames_a_ms) : 0;
  jagex_filter_open(&tone->filter, &patch->filter, tone->frames);
  return waves;
}

// Returns true if any of the frames before `end` were not yet clear.
static bool jagex_clear_to(jagex_tone *tone, int32_t end) {
  int32_t count = kt_least(end, tone->frames + JAGEX_OVERRUN) - tone->cleared;
  if (count <= 0)
    return false;
  memset(tone->samples + tone->cleared, 0, count * sizeof *tone->samples);
  tone->cleared += count;
  return true;
}

bool jagex_tone_prepare(jagex_tone *tone) {
  return jagex_clear_to(tone, kt_least(tone->longest_delay, tone->cleared + JAGEX_CLEARING_SLICE));
}

// Runs the envelope of a rate and that of the depth after it.
static void jagex_modulate(jagex_envelope *rate, jagex_oscillator *oscillator,
                           const jagex_tables *tables, int32_t *swing) {
  jagex_levels rates, depths;
  jagex_envelope_fill(rate, rates, JAGEX_BLOCK);
  jagex_envelope_fill(rate + 1, depths, JAGEX_BLOCK);
  memset(swing, 0, JAGEX_BLOCK * sizeof *swing);
  jagex_oscillate(oscillator, tables, rates, depths, swing);
}

static void jagex_add_harmonics(jagex_tone *tone, const jagex_tables *tables) {
  jagex_levels pitches, volumes, swing;
  jagex_envelope *envelopes = tone->envelopes;
  jagex_envelope_fill(&envelopes[JAGEX_PITCH], pitches, JAGEX_BLOCK);
  jagex_envelope_fill(&envelopes[JAGEX_VOLUME], volumes, JAGEX_BLOCK);
  if (tone->vibrato.wave) {
    jagex_modulate(&envelopes[JAGEX_VIBRATO_RATE], &tone->vibrato, tables, swing);
    for (int i = 0; i < JAGEX_BLOCK; i++)
      pitches[i] += swing[i] >> 1;
  }
  if (tone->tremolo.wave) {
    jagex_modulate(&envelopes[JAGEX_TREMOLO_RATE], &tone->tremolo, tables, swing);
    for (int i = 0; i < JAGEX_BLOCK; i++)
      volumes[i] = jagex_times(volumes[i], (swing[i] >> 1) + JAGEX_UNITY) >> 15;
  }
  for (uint32_t i = 0; i < tone->patch->harmonic_count; i++) {
    int32_t frame = tone->made + tone->delays[i];
    if (frame < tone->frames)
      jagex_oscillate(&tone->harmonics[i], tables, pitches, volumes, tone->samples + frame);
  }
}

static void jagex_gate(jagex_tone *tone, int32_t *block) {
  // How long it stays closed, and open. Both are on the scale of the first envelope.
  jagex_levels stays[2];
  const jagex_curve *scale = &tone->patch->curves[JAGEX_GATE_CLOSED];
  int32_t from = scale->from, range = jagex_minus(scale->to, from);
  for (int open = 0; open < 2; open++) {
    jagex_envelope_fill(&tone->envelopes[JAGEX_GATE_CLOSED + open], stays[open], JAGEX_BLOCK);
    for (int i = 0; i < JAGEX_BLOCK; i++)
      stays[open][i] = jagex_plus(jagex_times(range, stays[open][i]) >> 8, from);
  }

  int32_t time = tone->gate_time;
  bool open = tone->gate_open;
  // A turn for each stretch between flips. The frame of a flip belongs to the stretch after it.
  for (int i = 0, closed_from = 0;; i++, time = 0) {
    const int32_t *stay = stays[open];
    while (i < JAGEX_BLOCK && (time += JAGEX_GATE_TICK) < stay[i])
      i++;
    for (; !open && closed_from < i; closed_from++)
      block[closed_from] = 0;
    if (i == JAGEX_BLOCK)
      break;
    open = !open;
    closed_from = i;
  }
  tone->gate_time = time;
  tone->gate_open = open;
}

// The shortest echo, of a millisecond, is longer than a vector, so lanes do not feed each other.
static void jagex_echo(jagex_tone *tone, int32_t *block) {
  int32_t delay = tone->echo_frames;
  int32_t volume = tone->patch->echo_volume;
  int32_t i = kt_most(delay - tone->made, 0);
  for (; i % KT_LANES && i < JAGEX_BLOCK; i++)
    block[i] = jagex_plus(block[i], jagex_times(block[i - delay], volume) / 100);
  for (; i < JAGEX_BLOCK; i += KT_LANES) {
    kt_i32x4 echo = (kt_i32x4)(jagex_load(block + i - delay) * (uint32_t)volume) / 100;
    jagex_store(block + i, jagex_load(block + i) + (kt_u32x4)echo);
  }
}

static void jagex_make_block(jagex_tone *tone, const jagex_tables *tables) {
  int32_t *block = tone->samples + tone->made;
  jagex_clear_to(tone, tone->made + tone->longest_delay + JAGEX_BLOCK);
  jagex_add_harmonics(tone, tables);
  if (tone->patch->curves[JAGEX_GATE_CLOSED].wave)
    jagex_gate(tone, block);
  if (tone->echo_frames)
    jagex_echo(tone, block);
  tone->made += JAGEX_BLOCK;
  // The filter looks ahead, past the end.
  if (tone->made >= tone->frames)
    memset(tone->samples + tone->frames, 0, JAGEX_MAX_ORDER * sizeof *block);
}

const int32_t *jagex_tone_play(jagex_tone *tone, const jagex_tables *tables, int32_t frame,
                               int32_t count, int32_t *scratch) {
  int32_t needed = kt_least(frame + count + tone->filter.orders[JAGEX_ZEROS], tone->frames);
  while (tone->made < needed)
    jagex_make_block(tone, tables);
  if (!tone->filter.patch)
    return tone->samples + frame;
  jagex_filter_run(&tone->filter, tone->samples, frame, count, scratch);
  return scratch;
}
