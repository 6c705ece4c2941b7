// A def as a song's instrument. Each note is a voice, with its pitch in one of the controls.
//
// A song needs to know its length and how far back to seek, and a def does not say how long it
// rings. So a trial at load measures that, and no voice is allowed to ring for longer.

#include "core/memo.h"
#include "song/recordings.h"
#include "synthdef/patch.h"
#include "synthdef/synthdef.h"

// A track's voices are one for each column, and up to so many that ring out.
enum { MOST_RINGING_SYNTHS = 31, SYNTH_FADE_FRAMES = 256, GUESSED_VOICES_BYTES = 1 << 18 };

typedef struct {
  kt_note note;
  kt_synth *synth;
  int64_t silent_at; // KT_ENDLESS while it is held
  bool slides;       // the synth has yet to get the end of a slide of its pitch or its volume

  // A note that has drawn no random number sounds as it did before.
  kt_recording *recording;
  uint32_t first_random, played;
  bool replays; // its recording is whole, so its synth is left silent
} synthdef_voice;

typedef struct {
  kt_instrument instrument;
  const kt_part *part;
  kt_cursor cursor;
  kt_graph graph;
  kt_note_controls noted;
  int32_t gate; // a slot, or -1
  bool is_held; // a note lasts until its column's next event
  int32_t ring; // from its release if so, and otherwise from its start
  // For each knob, its slot and the value there before any command.
  int32_t knob_slots[KT_MAX_KNOBS];
  float knob_values[KT_MAX_KNOBS];

  // In the order of their starts, so the sum is the same after a seek.
  synthdef_voice voices[MOST_RINGING_SYNTHS + KT_MAX_COLUMNS];
  uint32_t voice_count;
  kt_recordings recordings;

  // From the trials: all in one, with the hash of the lowest note.
  kt_trial found;
  int32_t missing_buffer;
  bool ignores_pitch;
} synthdef_instrument;

// The note at which a pitch that is a ratio is 1: C-5, which a lone instrument plays.
enum { UNTRANSPOSED_NOTE = 147 };

static float pitch_value(const synthdef_instrument *self, double note) {
  if (self->noted.pitch_unit == KT_PITCH_RATIO)
    return kt_exp2((note - UNTRANSPOSED_NOTE) / 12);
  double octaves = (note + self->part->tuning - 128) / 12;
  return self->noted.pitch_unit == KT_PITCH_MIDI
             ? 69 + 12 * (kt_log2(KT_NOTE_128_HZ / 440) + octaves)
             : KT_NOTE_128_HZ * kt_exp2(octaves);
}

static void tune_instrument(synthdef_instrument *self, uint32_t note) {
  if (self->noted.pitch >= 0)
    self->graph.controls[self->noted.pitch] = pitch_value(self, note);
}

// A control that takes the volume gets its own value times the note's.
static void set_synth_volume(const synthdef_instrument *self, synthdef_voice *voice,
                             int64_t frame) {
  int32_t slot = self->noted.volume;
  if (slot < 0)
    return;
  const kt_tween *volume = &voice->note.volume;
  kt_set_synth_control(voice->synth, slot, self->graph.controls[slot] * kt_tween_at(volume, frame));
  voice->slides |= kt_tween_moves(volume, frame);
}

static void slide_synth(const synthdef_instrument *self, synthdef_voice *voice, int64_t frame) {
  const kt_note *note = &voice->note;
  kt_set_synth_control(voice->synth, self->noted.pitch,
                       pitch_value(self, (double)note->number + kt_tween_at(&note->slide, frame)));
  voice->slides = kt_tween_moves(&note->slide, frame);
  set_synth_volume(self, voice, frame);
}

static void change_synth_control(synthdef_instrument *self, const kt_event *event) {
  for (uint32_t knob = 0; knob < self->part->knob_count; knob++) {
    if (self->part->knobs[knob].number != event->number)
      continue;
    self->graph.controls[self->knob_slots[knob]] = event->value;
    for (uint32_t i = 0; i < self->voice_count; i++) {
      kt_set_synth_control(self->voices[i].synth, self->knob_slots[knob], event->value);
      set_synth_volume(self, &self->voices[i], event->frame);
    }
  }
}

// Looks ahead for the note's release, and for what would make it unlike others.
static kt_note_key synth_note_key(const kt_instrument *instrument, const kt_cursor *cursor,
                                  const kt_event *note) {
  const int most_events = 24;
  const synthdef_instrument *self = (const synthdef_instrument *)instrument;
  bool takes_volume = self->noted.volume >= 0;
  int64_t before = note->frame + kt_least(self->part->staff->timeline->loop_frames,
                                          self->is_held ? KT_MAX_NOTE_FRAMES : instrument->tail);
  int64_t release = self->is_held ? -1 : note->frame;
  kt_cursor ahead = *cursor;
  kt_event next;
  for (int i = 0; kt_next_event(&ahead, before, &next); i++) {
    bool is_own = next.column == note->column;
    if (i == most_events ||
        (is_own && (next.type == KT_NOTE_SLIDE || (next.type == KT_NOTE_VOLUME && takes_volume))))
      return (kt_note_key){0};
    if (release < 0 && kt_releases(&next, note->column))
      before = (release = next.frame) + instrument->tail;
    if (is_own && (next.type == KT_NOTE_ON || next.type == KT_NOTE_YIELD))
      break;
  }
  return (kt_note_key){note->number, release < 0 ? 0 : release - note->frame + instrument->tail,
                       takes_volume ? note->value : 1};
}

// It takes the voice that falls silent first, or did so.
static void start_synth_voice(synthdef_instrument *self, const kt_event *event, int64_t end) {
  synthdef_voice *last = &self->voices[self->voice_count - 1];
  synthdef_voice *taken = self->voices;
  for (synthdef_voice *voice = taken; voice <= last; voice++)
    taken = voice->silent_at < taken->silent_at ? voice : taken;
  kt_synth *synth = taken->synth;
  memmove(taken, taken + 1, (last - taken) * sizeof *taken);
  kt_recording *recording = kt_recording_of(&self->recordings, &self->cursor, event);
  *last = (synthdef_voice){.note = kt_start_note(event),
                           .synth = synth,
                           .silent_at = self->is_held ? KT_ENDLESS : end,
                           .recording = recording,
                           .replays = recording && recording->is_whole};
  if (last->replays) {
    synth->stage = KT_SYNTH_SILENT;
    return;
  }
  tune_instrument(self, event->number);
  // The notes of a chord have different noise.
  kt_arm_synth(synth, (uint32_t)event->frame + self->part->track + event->column * 0x9E3779B9);
  last->first_random = synth->voice.random;
  set_synth_volume(self, last, event->frame);
}

static void play_synth_event(synthdef_instrument *self, const kt_event *event) {
  int64_t end = event->frame + self->ring + SYNTH_FADE_FRAMES;
  for (synthdef_voice *voice = self->voices; voice < self->voices + self->voice_count; voice++) {
    kt_note *note = &voice->note;
    kt_steer_note(note, event);
    if (voice->silent_at == KT_ENDLESS && kt_releases(event, note->column)) {
      kt_release_synth(voice->synth, self->gate);
      voice->silent_at = end;
    } else if (!self->is_held) {
      voice->silent_at = kt_least(voice->silent_at, note->off + SYNTH_FADE_FRAMES);
    }
    if (event->type == KT_NOTE_SLIDE && event->column == note->column && note->is_latest)
      slide_synth(self, voice, event->frame);
    if (event->type == KT_NOTE_VOLUME)
      set_synth_volume(self, voice, event->frame);
  }
  if (event->type == KT_NOTE_ON)
    start_synth_voice(self, event, end);
  else if (event->type == KT_CHANGE)
    change_synth_control(self, event);
}

// Up to its first random number, a voice writes what any other of its note has written.
static void record_synth(synthdef_voice *voice, uint32_t frames) {
  kt_recording *recording = voice->recording;
  float *left = memset(recording->samples + voice->played, 0, frames * sizeof(float));
  float *right = memset(left + recording->key.frames, 0, frames * sizeof(float));
  uint32_t end = voice->played + kt_mix_synth(voice->synth, left, right, frames);
  if (voice->synth->voice.random != voice->first_random) {
    voice->recording = NULL;
  } else if (end >= recording->made) {
    recording->made = end;
    recording->is_whole = end == recording->key.frames || voice->synth->stage == KT_SYNTH_SILENT;
  }
}

static void add_synth_voice(synthdef_voice *voice, float *left, float *right, uint32_t frames) {
  const kt_recording *recording = voice->recording;
  if (!recording) {
    kt_mix_synth(voice->synth, left, right, frames);
    return;
  }
  frames =
      kt_least(frames, (voice->replays ? recording->made : recording->key.frames) - voice->played);
  if (!voice->replays)
    record_synth(voice, frames);
  kt_add_samples(left, recording->samples + voice->played, frames, 1);
  kt_add_samples(right, recording->samples + recording->key.frames + voice->played, frames, 1);
  voice->played += frames;
}

static void mix_fading_synth(synthdef_voice *voice, int64_t frames_left, float *left, float *right,
                             uint32_t frames) {
  uint32_t whole = kt_least(kt_most(frames_left - SYNTH_FADE_FRAMES, 0), frames);
  add_synth_voice(voice, left, right, whole);
  int64_t fading = kt_least(frames_left, frames) - whole;
  if (fading <= 0)
    return;
  float sound[2][SYNTH_FADE_FRAMES] = {0};
  add_synth_voice(voice, sound[0], sound[1], fading);
  for (uint32_t i = 0; i < fading; i++) {
    float gain = (float)(frames_left - whole - i) / SYNTH_FADE_FRAMES;
    left[whole + i] += sound[0][i] * gain;
    right[whole + i] += sound[1][i] * gain;
  }
}

static void mix_synth_voice(const synthdef_instrument *self, synthdef_voice *voice, int64_t frame,
                            float *left, float *right, uint32_t frames) {
  const kt_tween *volume = &voice->note.volume;
  if (self->noted.volume >= 0 || (volume->to == 1 && !kt_tween_moves(volume, frame))) {
    mix_fading_synth(voice, voice->silent_at - frame, left, right, frames);
    return;
  }
  float sound[2][KT_BLOCK] = {0};
  mix_fading_synth(voice, voice->silent_at - frame, sound[0], sound[1], frames);
  for (int channel = 0; channel < 2; channel++) {
    kt_apply_tween(volume, frame, sound[channel], frames);
    kt_add_samples(channel ? right : left, sound[channel], frames, 1);
  }
}

// Steps the slides, if that is due at this frame, and returns the frame at which it next is.
static int64_t slide_synths(synthdef_instrument *self, int64_t frame) {
  int64_t next = KT_ENDLESS;
  for (synthdef_voice *voice = self->voices; voice < self->voices + self->voice_count; voice++) {
    if (!voice->slides || voice->silent_at <= frame)
      continue;
    if (frame % KT_SYNTH_BLOCK == 0)
      slide_synth(self, voice, frame);
    next = (frame / KT_SYNTH_BLOCK + 1) * KT_SYNTH_BLOCK;
  }
  return next;
}

static void mix_synthdef_instrument(kt_instrument *instrument, int64_t now, float *left,
                                    float *right) {
  synthdef_instrument *self = (synthdef_instrument *)instrument;
  for (int64_t at = now; at < now + KT_BLOCK;) {
    int64_t stop = kt_least(slide_synths(self, at), now + KT_BLOCK);
    kt_event event;
    bool has_event = kt_next_event(&self->cursor, stop, &event);
    int64_t until = has_event ? kt_most(event.frame, at) : stop;
    for (synthdef_voice *voice = self->voices; voice < self->voices + self->voice_count; voice++) {
      if (until > at && voice->silent_at > at &&
          (voice->replays || voice->synth->stage != KT_SYNTH_SILENT))
        mix_synth_voice(self, voice, at, left + (at - now), right + (at - now), until - at);
    }
    if (has_event)
      play_synth_event(self, &event);
    at = until;
  }
}

static int64_t seek_synthdef_instrument(kt_instrument *instrument, int64_t frame) {
  synthdef_instrument *self = (synthdef_instrument *)instrument;
  const kt_part *part = self->part;
  for (uint32_t i = 0; i < self->voice_count; i++)
    self->voices[i] = (synthdef_voice){.synth = self->voices[i].synth};
  for (uint32_t i = 0; i < part->knob_count; i++)
    self->graph.controls[self->knob_slots[i]] = self->knob_values[i];
  kt_restore_buffers(&self->graph.buffers);
  kt_seek_gated_cursor(&self->cursor, part, kt_most(frame - instrument->tail, 0),
                       self->is_held ? KT_MAX_NOTE_FRAMES : 0);
  if (!self->is_held)
    self->cursor.held = 0;
  kt_event event;
  return kt_block_start(kt_peek_event(&self->cursor, frame, &event) ? event.frame : frame);
}

// Returns the memory that the note needs, or 0 on failure. `number` tells the trial from others.
static uint32_t try_synth_note(kt_loader *loader, synthdef_instrument *self, kt_bytes patch,
                               uint32_t note, uint32_t number) {
  kt_synth trial;
  tune_instrument(self, note);
  if (self->part->tuning)
    number += (uint32_t)(int64_t)(self->part->tuning * 0x1p16) << 8;
  if (!kt_try_synth(loader, &self->graph, &trial))
    return 0;
  self->missing_buffer = kt_most(self->missing_buffer, trial.voice.missing_buffer);
  kt_trial found = kt_play_trial(loader, patch, note + number, &trial, self->gate);
  self->is_held |= found.ring == KT_DRONES;
  self->ring = kt_most(self->ring, found.ring);
  if (note > self->part->lowest && self->part->lowest)
    self->ignores_pitch = found.was_heard && !found.has_exploded && found.hash == self->found.hash;
  else
    self->found.hash = found.hash;
  self->found.effort = kt_most(self->found.effort, found.effort);
  self->found.is_guess |= found.is_guess;
  self->found.was_heard |= found.was_heard;
  self->found.has_exploded |= found.has_exploded;
  return trial.size;
}

// The lowest and the highest note are tried, and the lowest with the knobs at each of their ends.
static uint32_t try_synth_notes(kt_loader *loader, synthdef_instrument *self, kt_bytes patch) {
  const kt_part *part = self->part;
  uint32_t lowest = part->lowest ? part->lowest : 128;
  uint32_t bytes = try_synth_note(loader, self, patch, lowest, 0);
  for (int trial = 0; bytes && trial < (part->knob_count ? 3 : 1); trial++) {
    if (!trial && part->highest <= lowest)
      continue;
    for (uint32_t i = 0; trial && i < part->knob_count; i++)
      self->graph.controls[self->knob_slots[i]] =
          trial > 1 ? part->knobs[i].most : part->knobs[i].least;
    kt_bytes knobs = {(const uint8_t *)part->knobs, part->knob_count * sizeof(kt_knob)};
    uint32_t number = trial ? (uint32_t)(int64_t)kt_memo_key(knobs, trial) << 8 : 0;
    uint32_t more = try_synth_note(loader, self, patch, trial ? lowest : part->highest, number);
    bytes = more ? kt_most(bytes, more) : 0;
  }
  return bytes;
}

static bool find_knob_slots(kt_loader *loader, synthdef_instrument *self, kt_bytes patch) {
  for (uint32_t i = 0; i < self->part->knob_count; i++) {
    int32_t slot = kt_patch_slot(loader, patch, &self->graph, self->part->knobs[i].number);
    if (slot < 0)
      return kt_refuse(loader, KT_INVALID, "a command sets a control that the patch does not name");
    self->knob_slots[i] = slot;
    self->knob_values[i] = self->graph.controls[slot];
  }
  return true;
}

kt_instrument *kt_synthdef_open_instrument(kt_loader *loader, kt_bytes data, const kt_part *part) {
  synthdef_instrument *self = KT_TAKE(loader, synthdef_instrument, 1);
  if (!self || !kt_open_patch(loader, data, &self->graph, &self->noted))
    return NULL;
  self->part = part;
  self->missing_buffer = -1;
  self->gate = kt_find_control(&self->graph.def, KT_TEXT("gate"));
  self->is_held = self->gate >= 0;
  if (self->is_held && !(self->graph.controls[self->gate] > 0))
    self->graph.controls[self->gate] = 1;

  uint32_t bytes = find_knob_slots(loader, self, data) ? try_synth_notes(loader, self, data) : 0;
  if (!bytes)
    return NULL;

  uint32_t track = part->track_count > 1 ? part->track % KT_MAX_TRACKS + 1 : 0;
  float loudest = kt_judge_trials(loader, &self->graph, track, self->found, self->missing_buffer);
  if (self->ignores_pitch) {
    kt_warn_of_def(loader, &self->graph, track,
                   "sounds the same at its lowest and highest notes; name the control that takes "
                   "the pitch as the instrument's \"pitch\"");
  }

  self->instrument = (kt_instrument){
      .tail = self->ring + SYNTH_FADE_FRAMES,
      .effort = self->found.effort,
      .seek = seek_synthdef_instrument,
      .mix = mix_synthdef_instrument,
  };
  // A guess must not take a song over the limit on memory.
  int64_t most =
      self->found.is_guess ? kt_most(GUESSED_VOICES_BYTES / bytes, 1) : MOST_RINGING_SYNTHS;
  self->voice_count =
      kt_least(kt_polyphony(part, self->instrument.tail), kt_least(most, MOST_RINGING_SYNTHS)) +
      kt_most(__builtin_popcount(part->columns), 1);
  kt_synth *synths = kt_make_synths(loader, &self->graph, self->voice_count, bytes);
  for (uint32_t i = 0; synths && i < self->voice_count; i++) {
    synths[i].centres_mono = true;
    synths[i].loudest = loudest;
    self->voices[i].synth = &synths[i];
  }
  // Commands and buffers make a note depend on what came before it.
  self->recordings = (kt_recordings){.key_of = synth_note_key, .instrument = &self->instrument};
  bool repeats = !part->knob_count && !self->graph.buffers.count;
  return synths && (!repeats || kt_plan_recordings(loader, &self->recordings, part, 2))
             ? &self->instrument
             : NULL;
}
