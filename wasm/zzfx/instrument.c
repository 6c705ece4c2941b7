// Plays an effect as a song's instrument: a note multiplies its frequency, and nothing else.
//
// ZzFX's notes overlap. ZzFXM has one voice for a column, which fades just before what ends it.

#include "zzfx/zzfx.h"

#include "core/maths.h"
#include "core/simd.h"
#include "song/instrument.h"
#include "zzfx/sound.h"

enum {
  ZZFX_FADE_FRAMES = 1024,
  // A note fades when this many have started after it, and the spare voices give it time to.
  ZZFX_POLYPHONY = 24,
  ZZFX_VOICES = 32,

  // ZzFXM takes a 99th off the volume after each of a note's last 98 frames.
  ZZFXM_FADE_FRAMES = 98,
  ZZFXM_FADE_STEPS = 99,

  ZZFX_KEPT_SAMPLES = 12 << 20, // in a whole song, unless its voices need more
  ZZFX_SLICE_FRAMES = 4096,
  ZZFX_SLICE_EVENTS = 256,
};

typedef struct {
  zzfx_sound sound;
  int64_t used; // one more than the frame at which a note last took it
  int32_t users;
} zzfx_slot;

typedef struct {
  kt_note note;
  zzfx_slot *slot; // NULL before its first note
  int64_t end;
} zzfx_voice;

typedef struct {
  kt_instrument instrument;
  const kt_part *part;
  zzfx_patch written, patch; // without and with the commands so far
  kt_cursor cursor;
  int64_t wakes; // where the last seek went

  zzfx_slot *slots;
  uint32_t slot_count, voice_count, next_voice;
  zzfx_voice voices[ZZFX_VOICES];
} zzfx_instrument;

static bool zzfx_same_patch(const zzfx_patch *a, const zzfx_patch *b) {
  for (int i = ZZFX_ARGUMENTS - 1; i >= 0; i--) {
    if (a->numbered[i] != b->numbered[i])
      return false;
  }
  return true;
}

// Finds the slot that has this sound from its start, or else gives it the one longest unused.
static zzfx_slot *zzfx_find_slot(zzfx_instrument *self, const zzfx_patch *patch) {
  zzfx_slot *oldest = NULL;
  for (zzfx_slot *slot = self->slots; slot < self->slots + self->slot_count; slot++) {
    const zzfx_sound *sound = &slot->sound;
    bool is_open = sound->frames <= sound->room || (!slot->users && !zzfx_has_forgotten(sound));
    if (slot->used && is_open && zzfx_same_patch(&sound->patch, patch))
      return slot;
    if (!slot->users && (!oldest || slot->used < oldest->used))
      oldest = slot;
  }
  oldest = oldest ? oldest : self->slots;
  oldest->sound.patch = *patch;
  zzfx_restart(&oldest->sound);
  return oldest;
}

static void zzfx_start_note(zzfx_instrument *self, const kt_event *event) {
  uint32_t index = self->next_voice;
  if (self->patch.named.zzfxm) {
    index = __builtin_popcount(self->part->columns & ((1U << event->column) - 1));
  } else {
    kt_note *crowded = &self->voices[(index - ZZFX_POLYPHONY) % ZZFX_VOICES].note;
    if (self->voice_count == ZZFX_VOICES)
      crowded->off = kt_least(crowded->off, event->frame);
    self->next_voice = index + 1 < self->voice_count ? index + 1 : 0;
  }
  zzfx_voice *voice = &self->voices[index];
  if (voice->slot)
    voice->slot->users--;

  zzfx_patch patch = self->patch;
  patch.named.frequency *= kt_exp2((event->number - patch.named.root + self->part->tuning) / 12);
  zzfx_slot *slot = zzfx_find_slot(self, &patch);
  slot->users++;
  slot->used = event->frame + 1;
  *voice = (zzfx_voice){kt_start_note(event), slot, event->frame + slot->sound.frames};
}

static void zzfx_take_event(zzfx_instrument *self, const kt_event *event) {
  for (zzfx_voice *voice = self->voices; voice < self->voices + self->voice_count; voice++) {
    kt_steer_note(&voice->note, event);
    int64_t end = voice->note.off + ZZFX_FADE_FRAMES;
    if (self->patch.named.zzfxm && kt_releases(event, voice->note.column))
      end = event->frame;
    voice->end = kt_least(voice->end, end);
  }
  if (event->type == KT_NOTE_ON)
    zzfx_start_note(self, event);
  else if (event->type == KT_CHANGE && event->number < ZZFX_ARGUMENTS)
    self->patch.numbered[event->number] = event->value;
}

// A ZzFXM note ends with its track, though not if it is played alone.
static int64_t zzfxm_last_frame(const kt_part *part) {
  return part->staff->closing.count ? part->staff->end : KT_ENDLESS;
}

// Looks for what ends a ZzFXM note, far enough to fade it within the block that ends at `frame`.
static void zzfxm_foresee(const zzfx_instrument *self, kt_note *note, int64_t frame) {
  kt_cursor ahead = self->cursor;
  note->off = zzfxm_last_frame(self->part);
  for (kt_event event; kt_next_event(&ahead, frame + ZZFXM_FADE_FRAMES, &event);) {
    if (kt_releases(&event, note->column)) {
      note->off = event.frame;
      return;
    }
  }
}

static float zzfx_gain_at(const kt_note *note, int64_t frame, int64_t fade_start, bool is_zzfxm) {
  float volume = kt_tween_at(&note->volume, frame);
  float faded = frame > fade_start ? (float)(frame - fade_start) : 0;
  if (!is_zzfxm)
    return volume * (1 - faded / ZZFX_FADE_FRAMES);
  // It stops at the first step past silence. In ZzFXM's arithmetic, 99 steps are just short of 1.
  float steps = __builtin_ceilf(volume * (ZZFXM_FADE_STEPS + 0.001F));
  return volume - (faded < steps ? faded : steps) / ZZFXM_FADE_STEPS;
}

// Adds a voice's frames `from` to `to`, to arrays that start at `now`.
static void zzfx_add_voice(const zzfx_voice *voice, int64_t now, int64_t from, int64_t to,
                           float *left, float *right, const float gains[2]) {
  const kt_note *note = &voice->note;
  zzfx_sound *sound = &voice->slot->sound;
  bool is_zzfxm = sound->patch.named.zzfxm;
  int64_t fade_start = note->off - (is_zzfxm ? ZZFXM_FADE_FRAMES : 0);
  to = kt_least(kt_least(to, voice->end),
                fade_start + (is_zzfxm ? ZZFXM_FADE_FRAMES : ZZFX_FADE_FRAMES));
  for (int32_t count; from < to; from += count) {
    count = to - from;
    const float *samples = zzfx_read(sound, from - note->start, &count);
    int32_t at = from - now;
    int32_t steady =
        kt_tween_moves(&note->volume, from) ? 0 : kt_least(kt_most(fade_start - from, 0), count);
    kt_f32x4 to_left = kt_splat(note->volume.to * gains[0]);
    kt_f32x4 to_right = kt_splat(note->volume.to * gains[1]);
    int32_t i = 0;
    for (; i + KT_LANES <= steady; i += KT_LANES) {
      kt_f32x4 sample = kt_load(samples + i);
      kt_store(left + at + i, kt_load(left + at + i) + sample * to_left);
      kt_store(right + at + i, kt_load(right + at + i) + sample * to_right);
    }
    for (; i < count; i++) {
      float gain = zzfx_gain_at(note, from + i, fade_start, is_zzfxm);
      left[at + i] += samples[i] * (gain * gains[0]);
      right[at + i] += samples[i] * (gain * gains[1]);
    }
  }
}

static void zzfx_mix_at(kt_instrument *instrument, int64_t now, float *left, float *right,
                        const float gains[2]) {
  zzfx_instrument *self = (zzfx_instrument *)instrument;
  kt_event event;
  for (int64_t from = now, to; from < now + KT_BLOCK; from = to) {
    while (kt_next_event(&self->cursor, from + 1, &event))
      zzfx_take_event(self, &event);
    to = kt_least(self->cursor.frame, now + KT_BLOCK);
    // Oldest first, so that the sum is rounded alike after a seek.
    for (uint32_t i = 0; i < self->voice_count; i++) {
      zzfx_voice *voice = &self->voices[(self->next_voice + i) % self->voice_count];
      if (voice->end <= from)
        continue;
      if (self->patch.named.zzfxm)
        zzfxm_foresee(self, &voice->note, to);
      zzfx_add_voice(voice, now, from, to, left, right, gains);
    }
  }
}

static void zzfx_mix_notes(kt_instrument *instrument, int64_t now, float *left, float *right) {
  static const float whole[2] = {1, 1};
  zzfx_mix_at(instrument, now, left, right, whole);
}

// A voice depends on nothing but the events since its start, so it is enough to take those again.
static int64_t zzfx_seek_notes(kt_instrument *instrument, int64_t frame) {
  zzfx_instrument *self = (zzfx_instrument *)instrument;
  for (zzfx_voice *voice = self->voices; voice < self->voices + ZZFX_VOICES; voice++) {
    if (voice->slot)
      voice->slot->users--;
  }
  memset(self->voices, 0, sizeof self->voices);
  self->patch = self->written;
  self->wakes = kt_block_start(frame);
  kt_seek_cursor(&self->cursor, self->part, kt_most(self->wakes - self->slots->sound.most, 0));
  return self->wakes;
}

static bool zzfx_prepare_notes(kt_instrument *instrument) {
  zzfx_instrument *self = (zzfx_instrument *)instrument;
  int taken = 0;
  for (kt_event event;
       taken < ZZFX_SLICE_EVENTS && kt_next_event(&self->cursor, self->wakes, &event); taken++)
    zzfx_take_event(self, &event);
  for (zzfx_voice *voice = self->voices; !taken && voice < self->voices + self->voice_count;
       voice++) {
    zzfx_sound *sound = voice->end > self->wakes ? &voice->slot->sound : NULL;
    int64_t age = self->wakes - voice->note.start;
    if (sound && sound->made < age) {
      zzfx_reach(sound, kt_least(sound->made + ZZFX_SLICE_FRAMES, age));
      return true;
    }
  }
  return taken;
}

// The values with each as high as a command sets it.
static zzfx_patch zzfx_longest(zzfx_patch patch, const kt_part *part) {
  for (const kt_knob *knob = part->knobs; knob < part->knobs + part->knob_count; knob++) {
    if (knob->number < ZZFX_ARGUMENTS && knob->most > patch.numbered[knob->number])
      patch.numbered[knob->number] = knob->most;
  }
  return patch;
}

kt_instrument *kt_zzfx_open_instrument(kt_loader *loader, kt_bytes data, const kt_part *part) {
  zzfx_instrument *self = KT_TAKE(loader, zzfx_instrument, 1);
  if (!self || !zzfx_read_patch(&self->written, loader, data))
    return NULL;
  zzfx_patch longest = zzfx_longest(self->written, part);
  int32_t frames = zzfx_whole(zzfx_length(&longest.named));
  bool is_zzfxm = longest.named.zzfxm;
  uint32_t voices =
      is_zzfxm ? (uint32_t)__builtin_popcount(part->columns) : kt_polyphony(part, frames);
  self->voice_count = voices = kt_least(kt_most(voices, 1), ZZFX_VOICES);

  // Voices can share a sound only if it is kept whole.
  int32_t room = zzfx_room(&longest.named);
  uint32_t different = part->knob_count ? 2 * ZZFX_VOICES : kt_most(part->pitch_count, 1);
  uint32_t needed = frames <= room && different < voices ? different : voices;
  self->slot_count =
      kt_most(needed, kt_least(different, ZZFX_KEPT_SAMPLES / part->track_count / room));
  self->slots = KT_TAKE(loader, zzfx_slot, self->slot_count);
  if (!self->slots)
    return NULL;
  bool has_room = true;
  for (uint32_t i = 0; i < self->slot_count; i++)
    has_room = zzfx_open_sound(&self->slots[i].sound, loader, &longest.named);

  self->part = part;
  self->instrument.tail = is_zzfxm && part->staff->closing.count ? 0 : frames;
  self->instrument.effort = 1;
  self->instrument.seek = zzfx_seek_notes;
  self->instrument.prepare = zzfx_prepare_notes;
  self->instrument.mix = zzfx_mix_notes;
  self->instrument.mix_at = zzfx_mix_at;
  return has_room ? &self->instrument : NULL;
}
