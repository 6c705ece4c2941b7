#include "sonant/notes.h"

// Sonant's own roundings of a semitone and of 2 pi.
#define SONANT_SEMITONE 1.059463094
#define SONANT_CYCLE (6.283184 / (2 * KT_PI))

// No stable filter comes near this level.
#define RUNAWAY_LEVEL 32.0F

enum { STEP_SHIFT = 32 - SONANT_STEP_BITS };

static double stepped_wave(int waveform, uint32_t step) {
  double u = (double)step / SONANT_STEPS;
  switch (waveform) {
  case SONANT_SINE:
    return (float)kt_sin_turns(u * SONANT_CYCLE);
  case SONANT_SQUARE:
    return u > 0.5 ? -1 : 1;
  case SONANT_SAW:
    return u - 0.5;
  default:
    return u < 0.5 ? 4 * u - 1 : 3 - 4 * u;
  }
}

static double lfo_level(const sonant_patch *patch, double wave) {
  return wave * (patch->lfo_amount / 512) + 0.5;
}

// The step of a waveform that a count of cycles falls in.
static uint32_t step_at(double cycles) {
  return sonant_phase(__builtin_floor(cycles * SONANT_STEPS) / SONANT_STEPS) >> STEP_SHIFT;
}

static float filter_coefficient(double hertz) {
  uint32_t phase = step_at(hertz / (2 * KT_SONG_RATE)) << STEP_SHIFT;
  return 1.5F * kt_sine((kt_u32x4){phase})[0];
}

bool sonant_batch_open(sonant_batch *batch, kt_loader *loader, const sonant_patch *patch,
                       int64_t row_frames) {
  batch->patch = patch;
  batch->lfo_rate = sonant_sweep_rate(patch->lfo_speed, row_frames);
  bool on_cutoff = patch->lfo_on_cutoff && patch->filter;
  if (!patch->lfo_on_pitch && !on_cutoff)
    return true;
  float *tables = KT_RESERVE(loader, float, 2 * SONANT_STEPS);
  if (!tables)
    return false;
  for (uint32_t step = 0; step < SONANT_STEPS; step++) {
    double wave = stepped_wave((int)patch->lfo_waveform, step);
    tables[step] = (float)wave;
    tables[SONANT_STEPS + step] = filter_coefficient(patch->cutoff_hz * lfo_level(patch, wave));
  }
  batch->lfo_wave = patch->lfo_on_pitch ? tables : NULL;
  batch->lfo_cutoffs = on_cutoff ? tables + SONANT_STEPS : NULL;
  return true;
}

void sonant_batch_start(sonant_batch *batch) {
  for (uint32_t lane = 0; lane < KT_LANES; lane++) {
    // A spare lane does the first one's work again, which is cheaper than leaving it out.
    sonant_note *note = &batch->notes[lane];
    *note = batch->notes[lane < batch->count ? lane : 0];
    for (int i = 0; i < 2; i++) {
      const sonant_oscillator *oscillator = &batch->patch->oscillators[i];
      double semitones = note->pitch + (oscillator->octave - 8) * 12 + oscillator->semitones - 128;
      batch->speeds[i].lanes[lane] =
          kt_pow(SONANT_SEMITONE, semitones) / 256 * (1 + 0.0008 * oscillator->detune);
      batch->phases[i].lanes[lane] = 0;
    }
    batch->noise[lane] = note->seed;
  }
  batch->low = batch->band = kt_splat(0);
  batch->frames_left = sonant_note_frames(batch->patch);
}

// In all that follows, index i of a chunk is frame frames_left - 1 - i of the notes.

static void find_envelope(const sonant_batch *batch, double envelope[SONANT_CHUNK]) {
  const sonant_patch *patch = batch->patch;
  double frame = batch->frames_left - 1;
  double release_start = patch->attack + patch->sustain;
  double rise = 1 / patch->attack;
  double fall = 1 / patch->release;
  for (int i = 0; i < SONANT_CHUNK; i++, frame--) {
    if (frame >= release_start)
      envelope[i] = 1 - (frame - release_start) * fall;
    else
      envelope[i] = frame >= patch->attack ? 1 : frame > 0 ? frame * rise : 0;
  }
}

// How far an oscillator moves in each frame. A wrong edge of a saw is loud, so this takes doubles.
static void find_moves(const sonant_batch *batch, int index, const double *envelope,
                       sonant_doubles moves[SONANT_CHUNK]) {
  const sonant_patch *patch = batch->patch;
  bool follows = patch->oscillators[index].follows_envelope;
  kt_f64x2 speeds[2];
  memcpy(speeds, &batch->speeds[index], sizeof speeds);
  for (int i = 0; i < SONANT_CHUNK; i++) {
    double bend = follows ? envelope[i] * envelope[i] : 1;
    kt_f64x2 move[2] = {speeds[0] * bend, speeds[1] * bend};
    memcpy(&moves[i], move, sizeof move);
  }
  for (int lane = 0; index == 0 && batch->lfo_wave && lane < KT_LANES; lane++) {
    double frame = (double)(batch->notes[lane].start + batch->frames_left - 1);
    for (int i = 0; i < SONANT_CHUNK; i++, frame--)
      moves[i].lanes[lane] *= lfo_level(patch, batch->lfo_wave[step_at(frame * batch->lfo_rate)]);
  }
}

// A waveform at stepped phases. The sine is as it should be; the others are 2^31 times that.
KT_INLINE kt_f32x4 oscillate(int waveform, kt_u32x4 phase) {
  const uint32_t half = 1U << 31;
  switch (waveform) {
  case SONANT_SINE:
    return kt_sine(phase);
  case SONANT_SQUARE:
    return (kt_f32x4)(((phase - 1) & ~(phase == 0) & half) | (kt_u32x4)kt_splat(0x1p31F));
  case SONANT_SAW:
    return kt_to_float((kt_i32x4)(phase ^ half)) * 0.5F;
  default:
    return kt_abs(kt_to_float((kt_i32x4)phase)) * 2 - 0x1p31F;
  }
}

KT_INLINE void add_wave(int waveform, float volume, sonant_doubles *phases,
                        const sonant_doubles *moves, kt_f32x4 *sum) {
  kt_f64x2 cycles[2];
  memcpy(cycles, phases, sizeof cycles);
  for (int i = 0; i < SONANT_CHUNK; i++) {
    kt_f64x2 move[2];
    memcpy(move, &moves[i], sizeof move);
    cycles[0] += move[0];
    cycles[1] += move[1];
    kt_u32x4 phase = __builtin_shufflevector((kt_u32x4)(cycles[0] + SONANT_PHASE_BIAS),
                                             (kt_u32x4)(cycles[1] + SONANT_PHASE_BIAS), 0, 2, 4, 6);
    sum[i] += oscillate(waveform, phase & ~0U << STEP_SHIFT) * volume;
  }
  memcpy(phases, cycles, sizeof cycles);
  for (int lane = 0; lane < KT_LANES; lane++)
    phases->lanes[lane] = kt_fraction(phases->lanes[lane]);
}

static void add_oscillator(sonant_batch *batch, int index, const double *envelope, kt_f32x4 *sum) {
  const sonant_oscillator *oscillator = &batch->patch->oscillators[index];
  sonant_doubles *phases = &batch->phases[index];
  sonant_doubles moves[SONANT_CHUNK];
  find_moves(batch, index, envelope, moves);
  float volume = (float)oscillator->volume;
  switch ((int)oscillator->waveform) {
  case SONANT_SINE:
    add_wave(SONANT_SINE, volume, phases, moves, sum);
    break;
  case SONANT_SQUARE:
    add_wave(SONANT_SQUARE, volume * 0x1p-31F, phases, moves, sum);
    break;
  case SONANT_SAW:
    add_wave(SONANT_SAW, volume * 0x1p-31F, phases, moves, sum);
    break;
  default:
    add_wave(SONANT_TRIANGLE, volume * 0x1p-31F, phases, moves, sum);
  }
}

static void add_noise(sonant_batch *batch, const double *envelope, kt_f32x4 *sum) {
  float volume = (float)batch->patch->noise * 0x1p-31F;
  kt_u32x4 state = batch->noise;
  for (int i = 0; i < SONANT_CHUNK; i++) {
    state = state * 1664525 + 1013904223;
    sum[i] += kt_to_float((kt_i32x4)state) * (volume * (float)envelope[i]);
  }
  batch->noise = state;
}

static void find_cutoffs(const sonant_batch *batch, kt_f32x4 cutoffs[SONANT_CHUNK]) {
  uint32_t move = sonant_phase(batch->lfo_rate);
  for (int lane = 0; lane < KT_LANES; lane++) {
    double frame = (double)(batch->notes[lane].start + batch->frames_left - 1);
    uint32_t phase = sonant_phase(frame * batch->lfo_rate);
    for (int i = 0; i < SONANT_CHUNK; i++, phase -= move)
      cutoffs[i][lane] = batch->lfo_cutoffs[phase >> STEP_SHIFT];
  }
}

static kt_f32x4 hold_back(kt_f32x4 level) {
  return kt_min(kt_splat(RUNAWAY_LEVEL), kt_max(kt_splat(-RUNAWAY_LEVEL), level));
}

static void filter_chunk(sonant_batch *batch, const kt_f32x4 *cutoffs, kt_f32x4 *signal) {
  int filter = (int)batch->patch->filter;
  float resonance = (float)(batch->patch->resonance / 255);
  kt_f32x4 low = batch->low;
  kt_f32x4 band = batch->band;
  for (int i = 0; i < SONANT_CHUNK; i++) {
    low += cutoffs[i] * band;
    kt_f32x4 notch = (signal[i] - band) * resonance;
    kt_f32x4 high = notch - low;
    band += cutoffs[i] * high;
    kt_f32x4 outputs[] = {high, low, band, notch};
    signal[i] = hold_back(outputs[filter - 1]);
  }
  batch->low = hold_back(low);
  batch->band = hold_back(band);
}

static void store_chunk(sonant_batch *batch, const kt_f32x4 *signal) {
  // Half, because the pan adds its swing to this and takes it away.
  float gain = (float)(0.00238 * batch->patch->master / 2);
  for (int i = 0; i < SONANT_CHUNK; i += KT_LANES) {
    kt_f32x4 frames[] = {signal[i + 3], signal[i + 2], signal[i + 1], signal[i]};
    kt_transpose(frames);
    for (int lane = 0; lane < KT_LANES; lane++)
      kt_store(batch->notes[lane].samples + (batch->frames_left - KT_LANES - i),
               frames[lane] * gain);
  }
}

void sonant_fill_with_silence(float block[KT_BLOCK]) {
  for (int i = 0; i < KT_BLOCK; i += KT_LANES)
    kt_store(block + i, kt_splat(SONANT_SILENCE));
}

void sonant_batch_run(sonant_batch *batch, int64_t frames) {
  const sonant_patch *patch = batch->patch;
  kt_f32x4 cutoffs[SONANT_CHUNK];
  kt_f32x4 steady = kt_splat(filter_coefficient(patch->cutoff_hz));
  for (int i = 0; i < SONANT_CHUNK; i++)
    cutoffs[i] = steady;

  for (; frames > 0 && batch->frames_left > 0; frames -= SONANT_CHUNK) {
    double envelope[SONANT_CHUNK];
    kt_f32x4 signal[SONANT_CHUNK] = {0};
    find_envelope(batch, envelope);
    for (int index = 0; index < 2; index++) {
      if (patch->oscillators[index].volume)
        add_oscillator(batch, index, envelope, signal);
    }
    if (patch->noise)
      add_noise(batch, envelope, signal);
    for (int i = 0; i < SONANT_CHUNK; i++)
      signal[i] *= (float)envelope[i] * (1.0F / 255);
    if (batch->lfo_cutoffs)
      find_cutoffs(batch, cutoffs);
    if (patch->filter)
      filter_chunk(batch, cutoffs, signal);
    store_chunk(batch, signal);
    batch->frames_left -= SONANT_CHUNK;
  }

  // The last chunk runs past the notes' start, into the room before them.
  for (; batch->frames_left <= 0 && batch->count; batch->count--) {
    float *samples = batch->notes[batch->count - 1].samples;
    sonant_fill_with_silence(samples - KT_BLOCK);
    sonant_fill_with_silence(samples + sonant_note_frames(patch));
  }
}
