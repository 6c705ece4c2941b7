// Sonant in as little code as speed allows. Like wasm/sonant, it computes each different note once,
// in mono, and pans and echoes a track's sum four frames at a time. Unlike that, it cannot seek or
// loop, computes one note at a time and keeps them all. Its noise is another sequence.
//
// js/engines/sonant/pack/image.js writes its pieces and works out the memory that they need.

#include "pack/player.h"

#include "core/simd.h"
#include "sonant/patch.h"

enum {
  TINY_RATE = 44100,
  TINY_PATTERN_ROWS = 32,
  TINY_NOTE_OFF = 255,
  TINY_PITCHES = 256,
  TINY_TAKES = 4, // of a note with noise
  TINY_WAVEFORMS = 4,
  TINY_MOST_TRACKS = 64,
  TINY_SHORTEST_FADE = 128,
};

// Far below hearing, but not 0: an echo fed with this never decays into slow, denormal numbers.
#define TINY_SILENCE 1e-20F
#define TINY_RUNAWAY_LEVEL 32.0F
#define TINY_SEMITONE_LOG2 0.08333333284407285 // of Sonant's 1.059463094

typedef struct {
  uint32_t rows;
  uint32_t lfo_rows; // after which the LFO gives a note the same sound again
  uint32_t pattern_count;
  uint32_t size; // in bytes, up to the next track
  float levels[2];
  sonant_patch patch;
  uint8_t patterns[][TINY_PATTERN_ROWS]; // and after them the steps, which count from 0
} tiny_track;

typedef struct {
  int32_t row_frames;
  uint32_t track_count; // they follow
} tiny_song;

typedef struct {
  int32_t next_row;
  uint32_t notes;
  float **voices; // the samples of each row's note
  float **cache;  // the same, by the LFO's row, the pitch and the take
  float *echo;    // a ring for each channel, with its first vector again at its end
  float *cutoffs; // the filter's coefficient at each step of the LFO
} tiny_state;

typedef struct {
  float block[2][PACK_BLOCK];
  float mono[PACK_BLOCK];
  uint32_t noise;
  uint32_t words_taken;
  tiny_state tracks[TINY_MOST_TRACKS];
  float waves[TINY_WAVEFORMS][SONANT_STEPS];
  float heap[];
} tiny_memory;

static void *take_words(tiny_memory *memory, uint32_t count) {
  memory->words_taken += count;
  return memory->heap + memory->words_taken - count;
}

static void fill_waves(tiny_memory *memory) {
  for (int step = 0; step < SONANT_STEPS; step++) {
    float turns = (float)step / SONANT_STEPS;
    memory->waves[SONANT_SINE][step] = (float)kt_sin_turns(turns * (6.283184 / (2 * KT_PI)));
    memory->waves[SONANT_SQUARE][step] = turns > 0.5F ? -1 : 1;
    memory->waves[SONANT_SAW][step] = turns - 0.5F;
    memory->waves[SONANT_TRIANGLE][step] = 1 - __builtin_fabsf(4 * turns - 2);
  }
}

// A waveform after so many of its steps. The sum has their whole number in its low bits.
KT_INLINE float wave_at(const float *wave, double steps) {
  union {
    double value;
    uint64_t bits;
  } sum = {__builtin_floor(steps) + 0x1.8p52};
  return wave[(uint32_t)sum.bits & (SONANT_STEPS - 1)];
}

KT_INLINE double lfo_level(double amount, float wave) { return wave * amount / 512 + 0.5; }

static void fill_cutoffs(const tiny_memory *memory, const sonant_patch *patch, float *cutoffs) {
  for (int step = 0; step < SONANT_STEPS; step++) {
    double hertz = patch->cutoff_hz;
    if (patch->lfo_on_cutoff)
      hertz *= lfo_level(patch->lfo_amount, memory->waves[(int)patch->lfo_waveform][step]);
    cutoffs[step] =
        1.5F * wave_at(memory->waves[SONANT_SINE], hertz * (0.5 / TINY_RATE * SONANT_STEPS));
  }
}

// In steps for each frame.
static double oscillator_speed(const sonant_oscillator *oscillator, int note) {
  double semitones = note + (oscillator->octave - 8) * 12 + oscillator->semitones - 128;
  return kt_exp2(semitones * TINY_SEMITONE_LOG2 + (SONANT_STEP_BITS - 8)) *
         (1 + 0.0008 * oscillator->detune);
}

// Sonant runs a note backwards, from its last frame to its first.
static float *compute_note(tiny_memory *memory, const sonant_patch *given, const float *cutoffs,
                           int note, double start, double row_frames) {
  // A copy, so that the compiler takes all that depends on it alone out of the loop.
  const sonant_patch copy = *given, *patch = &copy;
  const sonant_oscillator *first = &patch->oscillators[0], *second = &patch->oscillators[1];
  const float *first_wave = memory->waves[(int)first->waveform];
  const float *second_wave = memory->waves[(int)second->waveform];
  const float *lfo_wave = memory->waves[(int)patch->lfo_waveform];
  double first_speed = oscillator_speed(given->oscillators, note), first_phase = 0;
  double second_speed = oscillator_speed(given->oscillators + 1, note), second_phase = 0;
  double lfo_rate = sonant_sweep_rate(patch->lfo_speed + SONANT_STEP_BITS, row_frames);
  float resonance = (float)patch->resonance / 255, low = 0, band = 0;
  int filter = (int)patch->filter;
  uint32_t noise = memory->noise;

  int32_t frames = sonant_note_frames(patch);
  float *samples = (float *)take_words(memory, frames + 2 * PACK_BLOCK) + PACK_BLOCK;
  double frame = frames;
  for (int32_t i = frames; i--;) {
    frame--;
    double envelope = 1;
    if (frame < patch->attack)
      envelope = frame / patch->attack;
    else if (frames - frame < patch->release)
      envelope = (frames - frame) / patch->release;
    double lfo_phase = (start + frame) * lfo_rate;

    double first_move = first_speed, second_move = second_speed;
    if (patch->lfo_on_pitch) {
      double lfo = lfo_level(patch->lfo_amount, wave_at(lfo_wave, lfo_phase));
      if (sonant_adds_lfo(patch))
        first_move += lfo * SONANT_STEPS;
      else
        first_move *= lfo;
    }
    if (first->follows_envelope)
      first_move *= envelope * envelope;
    if (second->follows_envelope)
      second_move *= envelope * envelope;
    float sample = wave_at(first_wave, first_phase += first_move) * (float)first->volume +
                   wave_at(second_wave, second_phase += second_move) * (float)second->volume;
    if (patch->noise) {
      noise = noise * 1664525 + 1013904223;
      sample += (float)(int32_t)noise * ((float)patch->noise * 0x1p-31F) * (float)envelope;
    }
    // Half, because the pan adds its swing to this and takes it away.
    sample *= (float)envelope * ((float)patch->master * (0.00238F / 255 / 2));

    if (filter) {
      // In this order, a frame waits for fewer results of the one before.
      float cutoff = wave_at(cutoffs, lfo_phase);
      float high = (sample * resonance - low) - band * (resonance + cutoff);
      low += cutoff * band;
      band += cutoff * high;
      if (__builtin_fabsf(band) > TINY_RUNAWAY_LEVEL)
        low = band = 0;
      sample = filter == SONANT_LOW_PASS    ? low
               : filter == SONANT_BAND_PASS ? band
               : filter == SONANT_HIGH_PASS ? high
                                            : low + high;
    }
    samples[i] = sample;
  }
  memory->noise = noise;
  return samples;
}

static int note_in(const tiny_track *track, uint32_t row) {
  const uint8_t *steps = track->patterns[track->pattern_count];
  return track->patterns[steps[row / TINY_PATTERN_ROWS]][row % TINY_PATTERN_ROWS];
}

static void start_notes(tiny_memory *memory, const tiny_track *track, tiny_state *state,
                        int32_t now, int32_t row_frames) {
  for (int32_t row;
       (row = state->next_row) < (int32_t)track->rows && row * row_frames < now + PACK_BLOCK;
       state->next_row++) {
    int note = note_in(track, row);
    if (!note || note == TINY_NOTE_OFF)
      continue;
    uint32_t take = track->patch.noise ? state->notes % TINY_TAKES : 0;
    float **cached =
        &state->cache[(row % track->lfo_rows * TINY_PITCHES + note) * TINY_TAKES + take];
    if (!*cached)
      *cached =
          compute_note(memory, &track->patch, state->cutoffs, note, row * row_frames, row_frames);
    state->voices[row] = *cached;
    state->notes++;
  }
}

static void sum_voices(float *mono, const tiny_track *track, const tiny_state *state, int32_t now,
                       int32_t row_frames) {
  for (int i = 0; i < PACK_BLOCK; i += KT_LANES)
    kt_store(mono + i, kt_splat(TINY_SILENCE));
  // From the newest back, so that a note comes after the note-off that fades it.
  bool fades = false;
  int32_t faded_frames = 0;
  for (int32_t row = state->next_row; row--;) {
    int32_t age = now - row * row_frames;
    if (age >= sonant_note_frames(&track->patch))
      break;
    const float *voice = state->voices[row];
    if (note_in(track, row) == TINY_NOTE_OFF) {
      fades = true;
      faded_frames = age;
    } else if (voice && fades) {
      double length =
          track->patch.release > TINY_SHORTEST_FADE ? track->patch.release : TINY_SHORTEST_FADE;
      for (int i = 0; i < PACK_BLOCK && faded_frames + i < length; i++)
        mono[i] +=
            voice[age + i] * (float)(faded_frames + i > 0 ? 1 - (faded_frames + i) / length : 1);
    } else if (voice) {
      KT_UNROLL(4)
      for (int i = 0; i < PACK_BLOCK; i += KT_LANES)
        kt_store(mono + i, kt_load(mono + i) + kt_load(voice + age + i));
    }
  }
}

// The echo's delay is 0, or at least KT_LANES frames.
static void pan_and_echo(tiny_memory *memory, const tiny_track *track, tiny_state *state,
                         int32_t now, int32_t row_frames) {
  const sonant_patch *patch = &track->patch;
  uint32_t delay = (uint32_t)(patch->echo_half_rows * row_frames / 2);
  uint32_t mask = ~0U >> __builtin_clz(delay + KT_LANES);
  if (!state->echo)
    state->echo = take_words(memory, 2 * (mask + 1 + KT_LANES));
  float *left_ring = state->echo, *right_ring = left_ring + mask + 1 + KT_LANES;

  double pan_rate = sonant_sweep_rate(patch->pan_speed, row_frames);
  uint32_t move = sonant_phase(pan_rate);
  kt_u32x4 phases =
      sonant_phase(now * pan_rate - 0.5 / SONANT_STEPS) + (kt_u32x4){0, 1, 2, 3} * move;
  float pan_amount = (float)patch->pan_amount / 256;
  float gain = (float)patch->echo_amount / 255;
  float left_level = track->levels[0], right_level = track->levels[1];

  for (int i = 0; i < PACK_BLOCK; i += KT_LANES, phases += KT_LANES * move) {
    uint32_t present = (now + i) & mask, past = (now + i - delay) & mask;
    kt_f32x4 centre = kt_load(memory->mono + i);
    kt_f32x4 swing = centre * pan_amount * kt_sine(phases);
    // With no delay, each side hears what has just been stored for the other.
    kt_store(right_ring + present, centre + swing);
    kt_f32x4 left = centre - swing + gain * kt_load(right_ring + past);
    kt_store(left_ring + present, left);
    kt_f32x4 right = centre + swing + gain * kt_load(left_ring + past);
    kt_store(right_ring + present, right);
    if (!present) {
      kt_store(left_ring + mask + 1, left);
      kt_store(right_ring + mask + 1, right);
    }
    kt_store(memory->block[0] + i, kt_load(memory->block[0] + i) + left * left_level);
    kt_store(memory->block[1] + i, kt_load(memory->block[1] + i) + right * right_level);
  }
}

void kt_pack_play(const void *piece, int32_t now, void *workspace) {
  tiny_memory *memory = workspace;
  const tiny_song *song = piece;
  const tiny_track *track = (const tiny_track *)(song + 1);
  int32_t row_frames = song->row_frames;
  if (!now)
    fill_waves(memory);
  __builtin_memset(memory->block, 0, sizeof memory->block);
  for (tiny_state *state = memory->tracks; state < memory->tracks + song->track_count; state++) {
    if (!now) {
      state->voices = take_words(memory, track->rows);
      state->cache = take_words(memory, track->lfo_rows * TINY_PITCHES * TINY_TAKES);
      state->cutoffs = take_words(memory, SONANT_STEPS);
      fill_cutoffs(memory, &track->patch, state->cutoffs);
    }
    start_notes(memory, track, state, now, row_frames);
    if (state->notes) {
      sum_voices(memory->mono, track, state, now, row_frames);
      pan_and_echo(memory, track, state, now, row_frames);
    }
    track = (const tiny_track *)((const uint8_t *)track + track->size);
  }
}
