// Plays an effect as a song's instrument: each note is the whole effect, faster or slower.

#include "jagex/jagex.h"

#include "core/maths.h"
#include "core/simd.h"
#include "jagex/sampler.h"
#include "song/recordings.h"

// An effect at full scale is then as loud as a Sonant note.
#define JAGEX_NOTE_GAIN 0.5F

enum {
  JAGEX_FADE_FRAMES = 1024,
  // A note fades when this many have started after it, and the spare voices give it time to.
  JAGEX_POLYPHONY = 24,
  JAGEX_VOICES = 32,
};

typedef struct {
  kt_note note;
  jagex_speed speed;
  int64_t silent; // the frame at which its fade ends
  kt_recording *recording;
} jagex_voice;

typedef struct {
  kt_instrument instrument;
  jagex_sampler sampler;
  const kt_part *part;
  kt_cursor cursor;
  kt_recordings recordings;
  uint32_t next_voice;
  jagex_voice voices[JAGEX_VOICES];
} jagex_instrument;

static void jagex_fade(jagex_voice *voice, int64_t frame) {
  voice->silent = kt_least(voice->silent, frame + JAGEX_FADE_FRAMES);
}

static kt_note_key jagex_note_key(const kt_instrument *instrument, const kt_cursor *cursor,
                                  const kt_event *note) {
  const jagex_sampler *sampler = &((const jagex_instrument *)instrument)->sampler;
  int64_t frames = jagex_sampler_speed(sampler, note->number + cursor->part->tuning).frames;
  return (kt_note_key){.note = note->number, .frames = kt_least(frames, KT_MAX_NOTE_FRAMES)};
}

static void jagex_take_event(jagex_instrument *self, const kt_event *event) {
  KT_UNROLL(1)
  for (jagex_voice *voice = self->voices; voice < self->voices + JAGEX_VOICES; voice++) {
    kt_steer_note(&voice->note, event);
    jagex_fade(voice, voice->note.off);
  }
  if (event->type != KT_NOTE_ON)
    return;
  jagex_fade(&self->voices[(self->next_voice - JAGEX_POLYPHONY) % JAGEX_VOICES], event->frame);
  self->voices[self->next_voice++ % JAGEX_VOICES] = (jagex_voice){
      kt_start_note(event), jagex_sampler_speed(&self->sampler, event->number + self->part->tuning),
      event->frame + KT_MAX_NOTE_FRAMES, kt_recording_of(&self->recordings, &self->cursor, event)};
}

// A voice depends on nothing but its own event and later ones, so it is enough to take those again.
static int64_t jagex_seek_notes(kt_instrument *instrument, int64_t frame) {
  jagex_instrument *self = (jagex_instrument *)instrument;
  frame = kt_block_start(frame);
  memset(self->voices, 0, sizeof self->voices);
  int64_t from = frame;
  kt_event note;
  for (int notes = 0; notes < JAGEX_VOICES &&
                      kt_last_event(self->part, from, KT_NOTE_KEYS(KT_ALL_COLUMNS), &note) &&
                      note.frame >= frame - instrument->tail;
       notes++)
    from = note.frame;
  kt_seek_cursor(&self->cursor, self->part, from);
  return frame;
}

static bool jagex_prepare_notes(kt_instrument *instrument) {
  return jagex_sampler_prepare(&((jagex_instrument *)instrument)->sampler);
}

static void jagex_read_voice(const jagex_sampler *sampler, const jagex_voice *voice, uint32_t frame,
                             uint32_t count, float *samples) {
  kt_recording *recording = voice->recording;
  if (recording && frame + count <= recording->made) {
    memcpy(samples, recording->samples + frame, count * sizeof(float));
    return;
  }
  jagex_sampler_read(sampler, &voice->speed, frame, (int32_t)count, samples);
  // After a seek, a voice may start beyond what has been recorded.
  if (recording && frame <= recording->made) {
    memcpy(recording->samples + frame, samples, count * sizeof(float));
    recording->made = frame + count;
  }
}

static void jagex_add_voice(const jagex_sampler *sampler, const jagex_voice *voice, int64_t from,
                            int32_t count, float *restrict left, float *restrict right) {
  float samples[KT_BLOCK];
  jagex_read_voice(sampler, voice, from - voice->note.start, count, samples);
  kt_apply_tween(&voice->note.volume, from, samples, count);
  int32_t until_silent = voice->silent - from;
  KT_PLAIN_LOOP
  for (int32_t i = kt_most(until_silent - JAGEX_FADE_FRAMES, 0); i < count; i++)
    samples[i] *= (float)(until_silent - i) / JAGEX_FADE_FRAMES;
  kt_add_samples(left, samples, count, JAGEX_NOTE_GAIN);
  kt_add_samples(right, samples, count, JAGEX_NOTE_GAIN);
}

// Mixes a part of the block at `now`.
static void jagex_add_voices(const jagex_instrument *self, int64_t now, int64_t start, int64_t stop,
                             float *left, float *right) {
  // Oldest first, so that the sum is rounded alike after a seek.
  for (uint32_t i = 0; i < JAGEX_VOICES; i++) {
    const jagex_voice *voice = &self->voices[(self->next_voice + i) % JAGEX_VOICES];
    int64_t from = kt_most(voice->note.start, start);
    int64_t end = kt_least(voice->note.start + voice->speed.frames, voice->silent);
    int32_t count = kt_most(kt_least(end, stop) - from, 0);
    if (count)
      jagex_add_voice(&self->sampler, voice, from, count, left + (from - now),
                      right + (from - now));
  }
}

static void jagex_mix_notes(kt_instrument *instrument, int64_t now, float *left, float *right) {
  jagex_instrument *self = (jagex_instrument *)instrument;
  for (int64_t mixed = now; mixed < now + KT_BLOCK;) {
    kt_event event;
    bool has_event = kt_next_event(&self->cursor, now + KT_BLOCK, &event);
    int64_t until = has_event ? event.frame : now + KT_BLOCK;
    if (until > mixed && (!has_event || event.type == KT_NOTE_VOLUME)) {
      jagex_add_voices(self, now, mixed, until, left, right);
      mixed = until;
    }
    if (has_event)
      jagex_take_event(self, &event);
  }
}

kt_instrument *kt_jagex_open_instrument(kt_loader *loader, kt_bytes data, const kt_part *part) {
  jagex_instrument *self = KT_TAKE(loader, jagex_instrument, 1);
  if (!self || !jagex_sampler_open(&self->sampler, loader, data, part->highest + part->tuning))
    return NULL;
  self->part = part;
  int64_t longest =
      part->lowest ? jagex_sampler_speed(&self->sampler, part->lowest + part->tuning).frames : 0;
  self->instrument.tail = kt_least(longest, KT_MAX_NOTE_FRAMES);
  self->instrument.effort = 10;
  self->instrument.seek = jagex_seek_notes;
  self->instrument.prepare = jagex_prepare_notes;
  self->instrument.mix = jagex_mix_notes;
  self->recordings = (kt_recordings){.key_of = jagex_note_key, .instrument = &self->instrument};
  return kt_plan_recordings(loader, &self->recordings, part, 1) ? &self->instrument : NULL;
}
