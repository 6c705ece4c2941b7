// A def as a song's instrument. Each note is a voice, with its pitch in `freq` or else in `note`.
//
// A song needs to know its length and how far back to seek, and a def does not say how long it
// rings. So a trial at load measures that, and no voice is allowed to ring for longer.

#include "synthdef/patch.h"
#include "synthdef/synthdef.h"

enum { MOST_TRACK_SYNTHS = 32, SYNTH_FADE_FRAMES = 256 };

typedef struct {
  kt_instrument instrument;
  const kt_part *part;
  kt_graph graph;
  int32_t freq, note, gate; // slots, or -1
  bool is_held;             // a note lasts until the next event
  int32_t ring;             // from its release if so, and otherwise from its start

  // Notes take these in turn and are mixed oldest first, so the sum is the same after a seek.
  kt_synth *synths;
  int64_t silent_at[MOST_TRACK_SYNTHS]; // KT_ENDLESS while it is held
  uint32_t synth_count, oldest;
} synthdef_instrument;

static void tune_instrument(synthdef_instrument *self, uint32_t note) {
  double octaves = (note - 128.0) / 12;
  if (self->freq >= 0)
    self->graph.controls[self->freq] = KT_NOTE_128_HZ * kt_exp2(octaves);
  else if (self->note >= 0)
    self->graph.controls[self->note] = 69 + 12 * (kt_log2(KT_NOTE_128_HZ / 440) + octaves);
}

static void play_synth_event(synthdef_instrument *self, kt_event event) {
  int64_t end = event.frame + self->ring + SYNTH_FADE_FRAMES;
  for (uint32_t i = 0; i < self->synth_count; i++) {
    if (self->silent_at[i] == KT_ENDLESS) {
      kt_set_synth_control(&self->synths[i], self->gate, 0);
      self->silent_at[i] = end;
    } else if (!self->is_held && event.note == KT_NOTE_OFF) {
      self->silent_at[i] = kt_least(self->silent_at[i], event.frame + SYNTH_FADE_FRAMES);
    }
  }
  if (event.note == KT_NOTE_OFF)
    return;
  tune_instrument(self, event.note);
  kt_cue_synth(&self->synths[self->oldest], (uint32_t)event.frame + self->part->track);
  self->silent_at[self->oldest] = self->is_held ? KT_ENDLESS : end;
  if (++self->oldest == self->synth_count)
    self->oldest = 0;
}

static void mix_fading_synth(kt_synth *synth, int64_t frames_left, float *left, float *right,
                             uint32_t frames) {
  uint32_t whole = kt_least(kt_most(frames_left - SYNTH_FADE_FRAMES, 0), frames);
  kt_mix_synth(synth, left, right, whole);
  int64_t fading = kt_least(frames_left, frames) - whole;
  if (fading <= 0)
    return;
  float sound[2][SYNTH_FADE_FRAMES] = {0};
  kt_mix_synth(synth, sound[0], sound[1], fading);
  for (uint32_t i = 0; i < fading; i++) {
    float gain = (float)(frames_left - whole - i) / SYNTH_FADE_FRAMES;
    left[whole + i] += sound[0][i] * gain;
    right[whole + i] += sound[1][i] * gain;
  }
}

static void mix_synthdef_instrument(kt_instrument *instrument, int64_t now, float *left,
                                    float *right) {
  synthdef_instrument *self = (synthdef_instrument *)instrument;
  for (int64_t at = now, from = now; at < now + KT_BLOCK;) {
    kt_event event;
    bool has_event = kt_part_next(self->part, from, now + KT_BLOCK, &event);
    int64_t until = has_event ? event.frame : now + KT_BLOCK;
    for (uint32_t age = 0; age < self->synth_count; age++) {
      uint32_t i = (self->oldest + age) % self->synth_count;
      if (self->synths[i].stage != KT_SYNTH_SILENT)
        mix_fading_synth(&self->synths[i], self->silent_at[i] - at, left + (at - now),
                         right + (at - now), until - at);
    }
    if (has_event)
      play_synth_event(self, event);
    at = until;
    from = until + 1;
  }
}

static int64_t seek_synthdef_instrument(kt_instrument *instrument, int64_t frame) {
  synthdef_instrument *self = (synthdef_instrument *)instrument;
  memset(self->silent_at, 0, sizeof self->silent_at);
  int64_t from = kt_most(frame - instrument->tail, 0);
  kt_event event;
  if (self->is_held &&
      kt_part_previous(self->part, kt_most(from - KT_MAX_NOTE_FRAMES, 0), from, &event) &&
      event.note != KT_NOTE_OFF)
    return kt_block_start(event.frame);
  return kt_block_start(kt_part_next(self->part, from, frame, &event) ? event.frame : frame);
}

// Returns the memory that the note needs, or 0 on failure.
static uint32_t try_synth_note(kt_loader *loader, synthdef_instrument *self, kt_bytes patch,
                               uint32_t note) {
  kt_synth trial;
  tune_instrument(self, note);
  if (!kt_try_synth(loader, &self->graph, &trial))
    return 0;
  int32_t ring = kt_measure_ring(loader, patch, note, &trial, self->gate);
  self->is_held |= ring == KT_DRONES;
  self->ring = kt_most(self->ring, ring);
  return trial.size;
}

kt_instrument *kt_synthdef_open_instrument(kt_loader *loader, kt_bytes data, const kt_part *part) {
  synthdef_instrument *self = KT_TAKE(loader, synthdef_instrument, 1);
  if (!self || !kt_open_patch(loader, data, &self->graph))
    return NULL;
  self->part = part;
  self->freq = kt_find_control(&self->graph.def, KT_TEXT("freq"));
  self->note = kt_find_control(&self->graph.def, KT_TEXT("note"));
  self->gate = kt_find_control(&self->graph.def, KT_TEXT("gate"));
  self->is_held = self->gate >= 0;
  if (self->is_held && !(self->graph.controls[self->gate] > 0))
    self->graph.controls[self->gate] = 1;

  bool used[KT_NOTE_OFF] = {0};
  kt_part_pitches(part, used);
  uint32_t highest = KT_NOTE_OFF - 1;
  while (highest > 1 && !used[highest])
    highest--;
  uint32_t lowest = 1;
  while (lowest < highest && !used[lowest])
    lowest++;
  uint32_t low_bytes = try_synth_note(loader, self, data, used[lowest] ? lowest : 128);
  uint32_t high_bytes =
      low_bytes && highest > lowest ? try_synth_note(loader, self, data, highest) : low_bytes;
  if (!high_bytes)
    return NULL;

  self->instrument = (kt_instrument){
      .tail = self->ring + SYNTH_FADE_FRAMES,
      .seek = seek_synthdef_instrument,
      .mix = mix_synthdef_instrument,
  };
  self->synth_count =
      kt_least(kt_part_polyphony(part, self->instrument.tail) + 1, MOST_TRACK_SYNTHS);
  self->synths =
      kt_make_synths(loader, &self->graph, self->synth_count, kt_most(low_bytes, high_bytes));
  for (uint32_t i = 0; self->synths && i < self->synth_count; i++)
    self->synths[i].centres_mono = true;
  return self->synths ? &self->instrument : NULL;
}
