// Plays an effect as a song's instrument: each note is the whole effect, faster or slower.

#include "jagex/jagex.h"

#include "core/maths.h"
#include "core/simd.h"
#include "jagex/sampler.h"

// An effect at full scale is then as loud as a Sonant note.
#define JAGEX_NOTE_GAIN 0.5F

enum {
  JAGEX_FADE_FRAMES = 1024,
  // A note fades when this many have started after it, and the spare voices give it time to.
  JAGEX_POLYPHONY = 24,
  JAGEX_VOICES = 32,
};

typedef struct {
  jagex_speed speed;
  int64_t start;
  int64_t silent; // the frame at which its fade ends
} jagex_voice;

typedef struct {
  kt_instrument instrument;
  jagex_sampler sampler;
  const kt_part *part;
  int64_t next_row;
  uint32_t next_voice;
  jagex_voice voices[JAGEX_VOICES];
} jagex_instrument;

static void jagex_fade(jagex_voice *voice, int64_t frame) {
  voice->silent = kt_least(voice->silent, frame + JAGEX_FADE_FRAMES);
}

static void jagex_take_rows(jagex_instrument *self, int64_t end) {
  for (int64_t frame; (frame = self->next_row * self->part->row_frames) < end; self->next_row++) {
    uint32_t note = kt_part_note(self->part, self->next_row);
    KT_UNROLL(1)
    for (int i = 0; note == KT_NOTE_OFF && i < JAGEX_VOICES; i++)
      jagex_fade(&self->voices[i], frame);
    if (kt_is_pitch(note)) {
      jagex_fade(&self->voices[(self->next_voice - JAGEX_POLYPHONY) % JAGEX_VOICES], frame);
      self->voices[self->next_voice++ % JAGEX_VOICES] = (jagex_voice){
          jagex_sampler_speed(&self->sampler, note), frame, frame + KT_MAX_NOTE_FRAMES};
    }
  }
}

// A voice depends on nothing but its own row and later ones, so it is enough to take those again.
static int64_t jagex_seek_notes(kt_instrument *instrument, int64_t frame) {
  jagex_instrument *self = (jagex_instrument *)instrument;
  frame = kt_block_start(frame);
  memset(self->voices, 0, sizeof self->voices);
  self->next_row = kt_divide_up(frame, self->part->row_frames);
  int64_t first_row = kt_most(frame - instrument->tail, 0) / self->part->row_frames;
  for (int notes = 0; notes < JAGEX_VOICES && self->next_row > first_row;)
    notes += kt_is_pitch(kt_part_note(self->part, --self->next_row));
  return frame;
}

static bool jagex_prepare_notes(kt_instrument *instrument) {
  return jagex_sampler_prepare(&((jagex_instrument *)instrument)->sampler);
}

static void jagex_add_voice(const jagex_sampler *sampler, const jagex_voice *voice, int64_t from,
                            int32_t count, float *restrict left, float *restrict right) {
  float samples[KT_BLOCK];
  jagex_sampler_read(sampler, &voice->speed, from - voice->start, count, samples);
  int32_t until_silent = voice->silent - from;
  for (int32_t i = 0; i < count; i++) {
    int32_t fade = until_silent - i < JAGEX_FADE_FRAMES ? until_silent - i : JAGEX_FADE_FRAMES;
    float sample = samples[i] * ((float)fade * (JAGEX_NOTE_GAIN / JAGEX_FADE_FRAMES));
    left[i] += sample;
    right[i] += sample;
  }
}

static void jagex_mix_notes(kt_instrument *instrument, int64_t now, float *left, float *right) {
  jagex_instrument *self = (jagex_instrument *)instrument;
  jagex_take_rows(self, now + KT_BLOCK);
  // Oldest first, so that the sum is rounded alike after a seek.
  for (uint32_t i = 0; i < JAGEX_VOICES; i++) {
    const jagex_voice *voice = &self->voices[(self->next_voice + i) % JAGEX_VOICES];
    int64_t from = kt_most(voice->start, now);
    int64_t end = kt_least(voice->start + voice->speed.frames, voice->silent);
    int32_t count = kt_most(kt_least(end, now + KT_BLOCK) - from, 0);
    if (count)
      jagex_add_voice(&self->sampler, voice, from, count, left + (from - now),
                      right + (from - now));
  }
}

kt_instrument *kt_jagex_open_instrument(kt_loader *loader, kt_bytes data, const kt_part *part) {
  bool used[KT_NOTE_OFF];
  uint32_t lowest = 0, highest = 0;
  kt_part_pitches(part, used);
  for (uint32_t note = 1; note < KT_NOTE_OFF; note++) {
    lowest = used[note] && !lowest ? note : lowest;
    highest = used[note] ? note : highest;
  }

  jagex_instrument *self = KT_TAKE(loader, jagex_instrument, 1);
  if (!self || !jagex_sampler_open(&self->sampler, loader, data, highest))
    return NULL;
  self->part = part;
  int64_t longest = lowest ? jagex_sampler_speed(&self->sampler, lowest).frames : 0;
  self->instrument.tail = kt_least(longest, KT_MAX_NOTE_FRAMES);
  self->instrument.seek = jagex_seek_notes;
  self->instrument.prepare = jagex_prepare_notes;
  self->instrument.mix = jagex_mix_notes;
  return &self->instrument;
}
