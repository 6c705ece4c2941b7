#include "soundbox/tone.h"

#include "core/simd.h"
#include "song/instrument.h"

#define SOUNDBOX_LEVEL (80.0F / 32768)
#define SOUNDBOX_LN3 1.0986122886681098

// The envelope around the middle of a piece: its logarithm to the base 2, and the first two
// derivatives of its natural one.
typedef struct {
  double middle, octaves, slope, bend;
} tone_envelope;

// The factors of 1, n and n squared, where n counts a piece's frames from 0.
typedef struct {
  double at[3];
} tone_curve;

void soundbox_tone_start(soundbox_tone *tone, const soundbox_recipe *recipe, const kt_part *part) {
  const soundbox_timbre *timbre = &recipe->timbre;
  double chord_frames = part->row_frames * kt_exp2(2 - timbre->chord_speed);
  *tone = (soundbox_tone){.recipe = *recipe,
                          .seed = (part->track * KT_NOTES + recipe->note) * 0x2545F491U,
                          .chord_frames = chord_frames < 1 ? 1 : chord_frames};
  double note = recipe->note + part->tuning - 256;
  double step = KT_NOTE_128_HZ / KT_SONG_RATE;
  tone->steps[0] = step * kt_exp2((note + timbre->osc1_semitone) / 12);
  tone->steps[1] =
      step * kt_exp2((note + timbre->osc2_semitone) / 12) * (1 + 0.0008 * timbre->osc2_detune);
}

// Cuts the piece to where the arpeggio moves on, and returns the ratio of its pitch.
static double follow_chord(const soundbox_tone *tone, int32_t *frames) {
  uint32_t chord = tone->recipe.timbre.chord;
  if (!chord)
    return 1;
  int32_t turn = (int32_t)(tone->position / tone->chord_frames);
  double left = __builtin_ceil((turn + 1) * tone->chord_frames) - tone->position;
  if (left < *frames)
    *frames = left < 1 ? 1 : (int32_t)left;
  return turn % 3 ? kt_exp2((turn % 3 == 1 ? chord >> 4 : chord & 15) / 12.0) : 1;
}

// Cuts the piece to one stage of the envelope, and to as much of that as a curve can follow.
static tone_envelope follow_envelope(const soundbox_tone *tone, int32_t *frames) {
  const soundbox_timbre *timbre = &tone->recipe.timbre;
  int32_t attack = soundbox_stage_frames(timbre->attack);
  int32_t release = soundbox_stage_frames(timbre->release);
  int32_t left = soundbox_note_frames(timbre) - tone->position;
  bool rises = tone->position < attack;
  if (!rises && left > release) {
    *frames = kt_least(*frames, left - release);
    return (tone_envelope){0};
  }
  if (rises && !tone->position) {
    *frames = 1;
    return (tone_envelope){.octaves = -1e6};
  }

  double stage = rises ? attack : release;
  double height = rises ? tone->position : left; // in frames from the silent end
  double decay = rises ? 0 : timbre->decay * (SOUNDBOX_LN3 / 16) / stage;
  int32_t sweep = kt_most(timbre->osc1_sweep, timbre->osc2_sweep);
  *frames = kt_least(*frames, rises ? attack - tone->position : left);
  if (sweep || decay) {
    // An error of phase stays, so it matters less where the note has all but ended.
    double steepness = 1 / (rises ? height : height + stage / 64) + decay;
    *frames = kt_least(*frames, 1 + (int32_t)(2 / (steepness * (double)kt_most(sweep, 32))));
  }
  double middle = (*frames - 1) / 2.0;
  height += rises ? middle : -middle;
  return (tone_envelope){middle, kt_log2(height / stage) - decay * (stage - height) / KT_LN2,
                         (rises ? 1 : -1) / height - decay, -1 / (height * height)};
}

// A power of the envelope, times a number: the first terms of its Taylor series.
static tone_curve raise_envelope(const tone_envelope *envelope, double power, double scale) {
  double octaves = envelope->octaves * power;
  double level = octaves ? scale * kt_exp2(octaves) : scale;
  double slope = envelope->slope * power;
  double second = level * (slope * slope + envelope->bend * power) / 2;
  double first = level * slope - second * envelope->middle;
  return (tone_curve){
      {level - first * envelope->middle, first - second * envelope->middle, second}};
}

static void write_noise(const soundbox_tone *tone, float *out, int32_t frames) {
  float level = (float)tone->recipe.timbre.noise * 0x1p-31F;
  const uint32_t odd = 0x9E3779B9;
  kt_u32x4 counts = (tone->position + (kt_u32x4){0, 1, 2, 3}) * odd + tone->seed;
  for (int32_t i = 0; i < frames; i += KT_LANES, counts += KT_LANES * odd) {
    kt_u32x4 bits = (counts ^ counts >> 16) * 0x21F0AAADU;
    bits = (bits ^ bits >> 15) * 0x735A2D97U;
    kt_store(out + i, kt_to_float((kt_i32x4)bits) * level);
  }
}

// Adds an oscillator whose steps follow a curve, and returns its phase after them.
static double add_oscillator(uint32_t waveform, float volume, double phase, tone_curve steps,
                             float *out, int32_t frames) {
  // The sum of the first k steps, by the powers of k.
  double cubic = steps.at[2] / 3;
  double square = (steps.at[1] - steps.at[2]) / 2;
  double linear = kt_fraction(steps.at[0] - square - cubic);
  // The straight part is counted in integers, rounded up: many edges of an A fall just on a frame,
  // and SoundBox is then past them. A sine is a rounded triangle, a quarter of a cycle on.
  uint32_t step = soundbox_whole_phase(linear) + 1;
  uint32_t start = soundbox_whole_phase(waveform == SOUNDBOX_SINE ? phase + 0.25 : phase) + 1;
  kt_u32x4 straight = start + (kt_u32x4){1, 2, 3, 4} * step;
  kt_f32x4 k = {1, 2, 3, 4};
  for (int32_t i = 0; volume && i < frames; i += KT_LANES, k += (float)KT_LANES) {
    kt_f32x4 cycles = kt_to_float((kt_i32x4)(straight >> 8)) * 0x1p-24F +
                      k * k * ((float)square + k * (float)cubic);
    straight += KT_LANES * step;
    kt_f32x4 wave = (cycles - kt_floor(cycles)) * 2 - 1;
    if (waveform == SOUNDBOX_SQUARE)
      wave = kt_select(wave < 0, kt_splat(1), kt_splat(-1));
    else if (waveform != SOUNDBOX_SAW)
      wave = 1 - kt_abs(wave + wave);
    if (waveform == SOUNDBOX_SINE)
      wave = kt_quarter_sine(wave);
    kt_store(out + i, kt_load(out + i) + wave * volume);
  }
  return kt_fraction(phase + frames * (linear + frames * (square + frames * cubic)));
}

void soundbox_tone_run(soundbox_tone *tone, float *out) {
  const soundbox_timbre *timbre = &tone->recipe.timbre;
  int32_t frames = SOUNDBOX_PIECE_FRAMES;
  if (tone->position >= soundbox_note_frames(timbre)) {
    memset(out, 0, frames * sizeof *out);
    tone->position += frames;
    return;
  }
  double ratio = follow_chord(tone, &frames);
  tone_envelope envelope = follow_envelope(tone, &frames);

  write_noise(tone, out, frames);
  for (int i = 0; i < 2; i++) {
    uint32_t waveform = i ? timbre->osc2_waveform : timbre->osc1_waveform;
    double step = tone->steps[i] * ratio * (waveform == SOUNDBOX_SINE ? SOUNDBOX_SINE_RATE : 1);
    double power = (i ? timbre->osc2_sweep : timbre->osc1_sweep) / 32.0;
    tone->phases[i] =
        add_oscillator(waveform, i ? timbre->osc2_volume : timbre->osc1_volume, tone->phases[i],
                       raise_envelope(&envelope, power, step), out, frames);
  }

  tone_curve level = raise_envelope(&envelope, 1, SOUNDBOX_LEVEL);
  kt_f32x4 n = {0, 1, 2, 3};
  for (int32_t i = 0; i < frames; i += KT_LANES, n += (float)KT_LANES) {
    kt_f32x4 gain = (float)level.at[0] + n * ((float)level.at[1] + n * (float)level.at[2]);
    kt_store(out + i, kt_load(out + i) * gain);
  }
  tone->position += frames;
}
