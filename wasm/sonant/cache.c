#include "sonant/cache.h"

enum {
  PLANNED_ROWS = 1024, // more than a block can hold
  PATIENT_ROWS = 64,   // a batch due later than this waits for more notes
  LEAST_SLICE_FRAMES = 1024,
  PREPARED_FRAMES = 16384,
  // What a track and a song may keep beyond the notes that sound.
  TRACK_CACHE_BYTES = 12 << 20,
  SONG_CACHE_BYTES = 80 << 20,
  // A note unheard for so long gives up its room, so that a long song needs no more than a short
  // one.
  STALE_FRAMES = 45 * KT_SONG_RATE,
};

static int64_t rows_of_lfo_cycle(const sonant_patch *patch, double row_frames) {
  if (!patch->lfo_amount || !(patch->lfo_on_pitch || (patch->lfo_on_cutoff && patch->filter)))
    return 1;
  // At one tempo in eight, pl_synth's rounding has the LFO step a frame late in some of its cycles.
  // That matters only if it moves an edge. A row of this number is the likeliest to be late.
  const double row = 0xFFFFF;
  bool is_uneven = row * row_frames * (1 / row_frames) < row;
  bool has_edge = sonant_has_edge(patch->lfo_waveform) ||
                  (patch->lfo_on_pitch && sonant_has_edge(patch->oscillators[0].waveform));
  if ((is_uneven && has_edge) || kt_fraction(patch->lfo_speed))
    return KT_ENDLESS;
  return patch->lfo_speed < 8 ? 256 >> (int)patch->lfo_speed : 1;
}

bool sonant_cache_open(sonant_cache *cache, kt_loader *loader, const sonant_patch *patch,
                       const kt_part *part, uint32_t polyphony) {
  sonant_batch_open(&cache->batch, patch, (double)part->row_frames);
  cache->part = part;
  cache->note_frames = sonant_note_frames(patch);
  cache->lfo_rows = rows_of_lfo_cycle(patch, (double)part->row_frames);
  cache->pitch_mask = patch->oscillators[0].volume || patch->oscillators[1].volume ? 255 : 0;
  cache->take_mask = patch->noise ? 3 : 0;
  cache->slot_frames = cache->note_frames + 2 * KT_BLOCK;

  bool used[KT_NOTE_OFF];
  int64_t different = kt_part_pitches(part, used) * cache->lfo_rows * (cache->take_mask + 1);
  if (!part->repeated_rows)
    different = kt_least(different, kt_part_polyphony(part, KT_ENDLESS));
  uint32_t bytes = kt_least(TRACK_CACHE_BYTES, SONG_CACHE_BYTES / part->track_count);
  int64_t wanted = kt_most(polyphony + 2 * KT_LANES, bytes / sizeof(float) / cache->slot_frames);
  cache->slot_count = kt_least(different, wanted);
  cache->slots = KT_RESERVE(loader, sonant_slot, cache->slot_count);
  cache->samples = KT_RESERVE(loader, float, (uint64_t)cache->slot_count * cache->slot_frames);
  return cache->samples;
}

void sonant_cache_seek(sonant_cache *cache, int64_t row, uint32_t notes_before) {
  cache->planned_row = row;
  cache->planned_notes = notes_before;
  cache->slots_used = 0;
  cache->batch.count = 0;
  cache->batch_started = false;
}

static int64_t key_of(const sonant_cache *cache, int64_t row, uint32_t notes_before) {
  uint32_t pitch = kt_part_note(cache->part, row) & cache->pitch_mask;
  return (row % cache->lfo_rows * 256 + pitch) * 4 + (notes_before & cache->take_mask);
}

// Returns slots_used if no slot has the key.
static uint32_t slot_with(const sonant_cache *cache, int64_t key) {
  uint32_t slot = 0;
  while (slot < cache->slots_used && cache->slots[slot].key != key)
    slot++;
  return slot;
}

static float *samples_in(const sonant_cache *cache, uint32_t slot) {
  return cache->samples + (size_t)slot * cache->slot_frames + KT_BLOCK;
}

// Returns slot_count if all are busy.
static uint32_t claim_slot(sonant_cache *cache, int64_t now) {
  bool has_unused = cache->slots_used < cache->slot_count;
  int64_t oldest = has_unused ? now - STALE_FRAMES : now;
  uint32_t best = cache->slots_used;
  for (uint32_t slot = 0; slot < cache->slots_used; slot++) {
    if (cache->slots[slot].busy_until <= oldest) {
      oldest = cache->slots[slot].busy_until;
      best = slot;
    }
  }
  cache->slots_used += has_unused && best == cache->slots_used;
  return best;
}

static uint32_t noise_seed(int64_t key, uint32_t track) {
  uint64_t mixed = ((uint64_t)key * 64 + track + 1) * 0x9E3779B97F4A7C15;
  return (mixed ^ mixed >> 29) * 0x9E3779B97F4A7C15 >> 32;
}

// Reads on through the part until the batch is full, or there is no slot for its next note.
static void plan_batch(sonant_cache *cache, int64_t now) {
  const kt_part *part = cache->part;
  sonant_batch *batch = &cache->batch;
  int64_t horizon = now + PLANNED_ROWS * part->row_frames;
  for (; !cache->batch_started && batch->count < KT_LANES; cache->planned_row++) {
    int64_t start = cache->planned_row * part->row_frames;
    if (start > horizon)
      return;
    uint32_t pitch = kt_part_note(part, cache->planned_row);
    if (!kt_is_pitch(pitch))
      continue;
    int64_t key = key_of(cache, cache->planned_row, cache->planned_notes);
    uint32_t slot = slot_with(cache, key);
    if (slot == cache->slots_used) {
      slot = claim_slot(cache, now);
      if (slot == cache->slot_count)
        return;
      // The same row of the LFO's first cycle, so that a note does not depend on which came first.
      int64_t lfo_start = cache->planned_row % cache->lfo_rows * part->row_frames;
      batch->notes[batch->count] = (sonant_note){samples_in(cache, slot), pitch,
                                                 noise_seed(key, part->track), (double)lfo_start};
      if (!batch->count++)
        cache->batch_due = start;
    }
    cache->slots[slot] = (sonant_slot){key, start + cache->note_frames};
    cache->planned_notes++;
  }
}

static void run_batch(sonant_cache *cache, int32_t frames) {
  if (!cache->batch_started)
    sonant_batch_start(&cache->batch);
  sonant_batch_run(&cache->batch, frames);
  cache->batch_started = cache->batch.count;
}

// Plans, and tells whether there is then a batch that is due before `frame`.
static bool batch_due_before(sonant_cache *cache, int64_t now, int64_t frame) {
  plan_batch(cache, now);
  return cache->batch.count && cache->batch_due < frame;
}

bool sonant_cache_prepare(sonant_cache *cache, int64_t now) {
  // Later batches have four rows or more to be computed in, so the first must have as long.
  bool due = batch_due_before(cache, now, now + KT_BLOCK + KT_LANES * cache->part->row_frames);
  if (due)
    run_batch(cache, PREPARED_FRAMES);
  return due;
}

void sonant_cache_advance(sonant_cache *cache, int64_t now) {
  while (batch_due_before(cache, now, now + KT_BLOCK))
    run_batch(cache, KT_MAX_NOTE_FRAMES);
  int64_t time_left = cache->batch_due - now;
  if (cache->batch.count && time_left < PATIENT_ROWS * cache->part->row_frames) {
    int64_t frames_left = cache->batch_started ? cache->batch.frames_left : cache->note_frames;
    run_batch(cache, kt_most(frames_left * KT_BLOCK / time_left, LEAST_SLICE_FRAMES));
  }
}

const float *sonant_cache_find(const sonant_cache *cache, int64_t row, uint32_t notes_before) {
  return samples_in(cache, slot_with(cache, key_of(cache, row, notes_before)));
}
