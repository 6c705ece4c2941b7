#include "sonant/notes.h"

#include "sonant/waves.h"

// Sonant's own roundings of a semitone and of 2 pi.
#define SONANT_SEMITONE_OCTAVES 0.08333333284407285 // log2(1.059463094)
#define SONANT_CYCLE (6.283184 / (2 * KT_PI))

// No stable filter comes near this level.
#define RUNAWAY_LEVEL 32.0F

enum { CHUNK_FRAMES = 128 };

// Index i is frame frames_left - 1 - i of the notes.
typedef struct {
  kt_f32x4 signal[CHUNK_FRAMES];
  double envelope[CHUNK_FRAMES];
  uint32_t lfo_steps[CHUNK_FRAMES][KT_LANES];
} sonant_chunk;

// The filter's coefficient is 1.5 times the stepped sine, read at the cutoff's share of 88,200 Hz.
static void find_cutoffs(const sonant_patch *patch, float cutoffs[SONANT_STEPS]) {
  float steps = patch->filter ? (float)(patch->cutoff_hz * SONANT_STEPS / (2 * KT_SONG_RATE)) : 0;
  kt_u32x4 lfo_steps = {0, 1, 2, 3};
  for (int i = 0; i < SONANT_STEPS; i += KT_LANES, lfo_steps += KT_LANES) {
    kt_f32x4 lfo =
        sonant_wave((int)patch->lfo_waveform, lfo_steps) * ((float)patch->lfo_amount / 512);
    kt_f32x4 step = kt_floor((patch->lfo_on_cutoff ? lfo + 0.5F : kt_splat(1)) * steps);
    // The sum has the whole number in its low bits.
    kt_store(cutoffs + i, 1.5F * sonant_wave(SONANT_SINE, (kt_u32x4)(step + 0x1.8p23F)));
  }
}

void sonant_batch_open(sonant_batch *batch, const sonant_patch *patch, double row_frames) {
  batch->patch = patch;
  batch->lfo_rate = sonant_sweep_rate(patch->lfo_speed, row_frames);
  find_cutoffs(patch, batch->cutoffs);
  for (uint32_t step = 0; patch->lfo_on_pitch && step < SONANT_STEPS; step++) {
    batch->lfo_wave[step] = patch->lfo_waveform
                                ? sonant_wave((int)patch->lfo_waveform, (kt_u32x4){step})[0]
                                : (float)kt_sin_turns(step * (SONANT_CYCLE / SONANT_STEPS));
  }
}

void sonant_batch_start(sonant_batch *batch) {
  for (uint32_t lane = 0; lane < KT_LANES; lane++) {
    // A spare lane does the first one's work again, which is cheaper than leaving it out.
    sonant_note *note = &batch->notes[lane];
    if (lane >= batch->count)
      *note = batch->notes[0];
    for (int i = 0; i < 2; i++) {
      const sonant_oscillator *oscillator = &batch->patch->oscillators[i];
      double semitones = note->pitch + oscillator->octave * 12 + oscillator->semitones - 224;
      batch->speeds[i].lanes[lane] =
          kt_exp2(semitones * SONANT_SEMITONE_OCTAVES + 4) * (1 + 0.0008 * oscillator->detune);
      batch->steps[i].lanes[lane] = 0;
    }
    batch->noise[lane] = note->seed;
    batch->starts.lanes[lane] = note->start;
  }
  batch->low = batch->band = kt_splat(0);
  batch->frames_left = sonant_note_frames(batch->patch);
}

static void find_envelope(const sonant_batch *batch, double envelope[CHUNK_FRAMES]) {
  const sonant_patch *patch = batch->patch;
  // The least of three lines. A tiny offset gives a stage of no length a steep, finite one.
  const double tiny = 0x1p-60;
  double rise = 1 / (patch->attack + tiny);
  double fall = 1 / (patch->release + tiny);
  double length = sonant_note_frames(patch);
  kt_f64x2 frames = (double)batch->frames_left - (kt_f64x2){1, 2};
  for (int i = 0; i < CHUNK_FRAMES; i += 2, frames -= 2) {
    kt_f64x2 level = kt_min_pair((frames + tiny) * rise, (length - frames) * fall);
    level = kt_min_pair(level, (kt_f64x2){1, 1});
    memcpy(envelope + i, &level, sizeof level);
  }
}

static void find_lfo_steps(const sonant_batch *batch, sonant_chunk *chunk) {
  double rate = batch->lfo_rate * SONANT_STEPS;
  kt_f64x2 first = batch->starts.pairs[0] + (double)batch->frames_left;
  kt_f64x2 second = batch->starts.pairs[1] + (double)batch->frames_left;
  for (int i = 0; i < CHUNK_FRAMES; i++) {
    kt_u32x4 steps = sonant_whole_steps((first -= 1) * rate, (second -= 1) * rate) % SONANT_STEPS;
    memcpy(chunk->lfo_steps[i], &steps, sizeof steps);
  }
}

KT_INLINE void run_oscillator(sonant_batch *batch, int index, sonant_chunk *chunk, int waveform,
                              bool follows_envelope, bool follows_lfo) {
  float volume = (float)batch->patch->oscillators[index].volume;
  double lfo_amount = batch->patch->lfo_amount / 512;
  bool adds_lfo = sonant_adds_lfo(batch->patch);
  sonant_lanes speeds = batch->speeds[index];
  sonant_lanes steps = batch->steps[index];
  KT_UNROLL_FOR_SPEED(4)
  for (int i = 0; i < CHUNK_FRAMES; i++) {
    kt_f64x2 first = speeds.pairs[0];
    kt_f64x2 second = speeds.pairs[1];
    if (follows_lfo) {
      const uint32_t *lfo = chunk->lfo_steps[i];
      const float *wave = batch->lfo_wave;
      kt_f64x2 first_lfo = (kt_f64x2){wave[lfo[0]], wave[lfo[1]]} * lfo_amount + 0.5;
      kt_f64x2 second_lfo = (kt_f64x2){wave[lfo[2]], wave[lfo[3]]} * lfo_amount + 0.5;
      first = adds_lfo ? first + first_lfo * (double)SONANT_STEPS : first * first_lfo;
      second = adds_lfo ? second + second_lfo * (double)SONANT_STEPS : second * second_lfo;
    }
    if (follows_envelope) {
      double bend = chunk->envelope[i] * chunk->envelope[i];
      first *= bend;
      second *= bend;
    }
    kt_u32x4 whole = sonant_whole_steps(steps.pairs[0] += first, steps.pairs[1] += second);
    chunk->signal[i] += sonant_wave(waveform, whole) * volume;
  }
  batch->steps[index] = steps;
}

static void add_oscillator(sonant_batch *batch, int index, sonant_chunk *chunk) {
  const sonant_oscillator *oscillator = &batch->patch->oscillators[index];
  int waveform = (int)oscillator->waveform;
  bool follows_envelope = oscillator->follows_envelope;
  bool follows_lfo = batch->patch->lfo_on_pitch && !index;
  // Long notes are mostly steady saws and triangles, so each of those has a loop of its own.
  bool is_steady = KT_FULL_CORE && !follows_envelope && !follows_lfo;
  if (is_steady && waveform == SONANT_SAW)
    run_oscillator(batch, index, chunk, SONANT_SAW, false, false);
  else if (is_steady && waveform == SONANT_TRIANGLE)
    run_oscillator(batch, index, chunk, SONANT_TRIANGLE, false, false);
  else if (is_steady)
    run_oscillator(batch, index, chunk, waveform, false, false);
  else
    run_oscillator(batch, index, chunk, waveform, follows_envelope, follows_lfo);
}

static kt_f32x4 hold_back(kt_f32x4 level) {
  return kt_min(kt_splat(RUNAWAY_LEVEL), kt_max(kt_splat(-RUNAWAY_LEVEL), level));
}

// Adds the noise, and applies the envelope, the filter and the master volume.
static void shape_chunk(sonant_batch *batch, sonant_chunk *chunk) {
  const sonant_patch *patch = batch->patch;
  // Each filter is a mix of three signals: the notch, the low and the band.
  static const int8_t mixes[][3] = {{1, 0, 0}, {1, -1, 0}, {0, 1, 0}, {0, 0, 1}, {1, 0, 0}};
  const int8_t *mix = mixes[(int)patch->filter];
  float resonance = patch->filter ? (float)patch->resonance / 255 : 1;
  // Half of Sonant's gain, because the pan adds its swing to this and takes it away.
  float gain = (float)patch->master * (0.00238F / 2 / 255);
  float notch_gain = gain * (float)mix[0] * resonance;
  float low_gain = gain * (float)mix[1];
  float band_gain = gain * (float)mix[2];
  float noise_volume = (float)patch->noise * 0x1p-31F;

  kt_f32x4 low = batch->low;
  kt_f32x4 band = batch->band;
  kt_u32x4 noise = batch->noise;
  kt_f32x4 f = kt_splat(batch->cutoffs[0]);
  bool sweeps = patch->lfo_on_cutoff;
  for (int i = 0; i < CHUNK_FRAMES; i++) {
    if (sweeps) {
      const uint32_t *lfo = chunk->lfo_steps[i];
      const float *cutoffs = batch->cutoffs;
      f = (kt_f32x4){cutoffs[lfo[0]], cutoffs[lfo[1]], cutoffs[lfo[2]], cutoffs[lfo[3]]};
    }
    kt_f32x4 level = kt_splat((float)chunk->envelope[i]);
    kt_f32x4 input = chunk->signal[i];
    if (noise_volume) {
      noise = noise * 1664525 + 1013904223;
      input += kt_to_float((kt_i32x4)noise) * (level * noise_volume);
    }
    input *= level;
    // The filter, multiplied out, which halves the time that a frame waits for the one before.
    kt_f32x4 damping = f * resonance;
    kt_f32x4 notch = input - band;
    kt_f32x4 next_band = band * (1 - damping - f * f) + (input * damping - low * f);
    low += band * f;
    band = next_band;
    chunk->signal[i] = notch * notch_gain + low * low_gain + band * band_gain;
  }
  batch->low = hold_back(low * 0x1p-8F) * 0x1p8F;
  batch->band = hold_back(band * 0x1p-8F) * 0x1p8F;
  batch->noise = noise;
}

static void store_chunk(const sonant_batch *batch, const kt_f32x4 *signal) {
  float *ends[KT_LANES];
  KT_UNROLL(4)
  for (int lane = 0; lane < KT_LANES; lane++)
    ends[lane] = batch->notes[lane].samples + batch->frames_left - KT_LANES;
  for (int i = 0; i < CHUNK_FRAMES; i += KT_LANES) {
    kt_f32x4 frames[] = {signal[i + 3], signal[i + 2], signal[i + 1], signal[i]};
    kt_transpose(frames);
    KT_UNROLL(4)
    for (int lane = 0; lane < KT_LANES; lane++)
      kt_store(ends[lane] - i, hold_back(frames[lane]) + SONANT_SILENCE);
  }
}

void sonant_fill_with_silence(float block[KT_BLOCK]) {
  for (int i = 0; i < KT_BLOCK; i++)
    block[i] = SONANT_SILENCE;
}

void sonant_batch_run(sonant_batch *batch, int32_t frames) {
  for (; frames > 0 && batch->frames_left > 0; frames -= CHUNK_FRAMES) {
    sonant_chunk chunk;
    memset(chunk.signal, 0, sizeof chunk.signal);
    find_envelope(batch, chunk.envelope);
    if (batch->patch->lfo_on_pitch || batch->patch->lfo_on_cutoff)
      find_lfo_steps(batch, &chunk);
    for (int index = 0; index < 2; index++) {
      if (batch->patch->oscillators[index].volume)
        add_oscillator(batch, index, &chunk);
    }
    shape_chunk(batch, &chunk);
    store_chunk(batch, chunk.signal);
    batch->frames_left -= CHUNK_FRAMES;
  }

  // The last chunk runs past the notes' start, into the room before them.
  while (batch->frames_left <= 0 && batch->count) {
    float *samples = batch->notes[--batch->count].samples;
    sonant_fill_with_silence(samples - KT_BLOCK);
    sonant_fill_with_silence(samples + sonant_note_frames(batch->patch));
  }
}
