#include "sonant/cache.h"

enum {
  SCOUTED_ROWS = 1024, // more than a block can hold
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

// No fewer than the different keys that the part has.
static int64_t count_keys(const sonant_patch *patch, const kt_part *part) {
  int64_t notes = kt_count_notes(part, KT_ALL_COLUMNS, KT_ENDLESS);
  int64_t lfo_rows = sonant_lfo_rows(patch, part->row_frames);
  if (KT_FULL_CORE && (part->knob_count || (lfo_rows && !part->is_even)))
    return notes;
  return kt_least(notes, part->pitch_count * kt_most(lfo_rows, 1) * (patch->noise ? 4 : 1));
}

static void open_batch(sonant_cache *cache, const sonant_patch *patch) {
  cache->patch = *patch;
  sonant_batch_open(&cache->batch, &cache->patch, cache->part->row_frames);
}

bool sonant_cache_open(sonant_cache *cache, kt_loader *loader, const sonant_patch *patch,
                       const kt_part *part, int32_t note_frames, uint32_t polyphony) {
  cache->part = part;
  cache->note_frames = note_frames;
  cache->slot_frames = note_frames + 2 * KT_BLOCK;
  if (!KT_FULL_CORE)
    open_batch(cache, patch);
  uint32_t bytes = kt_least(TRACK_CACHE_BYTES, SONG_CACHE_BYTES / part->track_count);
  int64_t wanted = kt_most(polyphony + 2 * KT_LANES, bytes / sizeof(float) / cache->slot_frames);
  cache->slot_count = kt_least(count_keys(patch, part), wanted);
  cache->slots = KT_RESERVE(loader, sonant_slot, cache->slot_count);
  cache->samples = KT_RESERVE(loader, float, (uint64_t)cache->slot_count * cache->slot_frames);
  return cache->samples;
}

void sonant_cache_seek(sonant_cache *cache, const sonant_reader *reader) {
  cache->scout = *reader;
  cache->is_waiting = false;
  cache->slots_used = 0;
  cache->batch.count = 0;
  cache->batch_started = false;
}

static bool is_same_key(const sonant_key *a, const sonant_key *b) {
  return a->pitch == b->pitch && a->take == b->take && a->lfo_row == b->lfo_row &&
         (!KT_FULL_CORE || a->variant == b->variant);
}

// Returns slots_used if no slot has the key.
static uint32_t slot_with(const sonant_cache *cache, const sonant_key *key) {
  uint32_t slot = 0;
  while (slot < cache->slots_used && !is_same_key(&cache->slots[slot].key, key))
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

static uint32_t noise_seed(const sonant_key *key, uint32_t track) {
  uint64_t note = ((uint64_t)key->lfo_row * 256 + key->pitch) * 4 + key->take;
  uint64_t mixed = (note * 64 + track + 1) * 0x9E3779B97F4A7C15;
  return (mixed ^ mixed >> 29) * 0x9E3779B97F4A7C15 >> 32;
}

static void add_to_batch(sonant_cache *cache, uint32_t slot, int64_t now) {
  const kt_part *part = cache->part;
  sonant_batch *batch = &cache->batch;
  if (KT_FULL_CORE && cache->variant != cache->key.variant) {
    cache->variant = cache->key.variant;
    open_batch(cache, &cache->scout.patch);
  }
  // The same row of the LFO's first cycle, so that a note does not depend on which came first.
  batch->notes[batch->count] =
      (sonant_note){samples_in(cache, slot), cache->note.number + (KT_FULL_CORE ? part->tuning : 0),
                    noise_seed(&cache->key, part->track), cache->key.lfo_row * part->row_frames};
  if (batch->count++)
    return;
  int64_t batches = KT_FULL_CORE ? kt_divide_up(__builtin_popcount(part->columns), KT_LANES) : 1;
  cache->batch_due = cache->note.frame;
  cache->batch_goal = now + (cache->batch_due - now) / batches;
}

// Reads on through the part until the batch is full, or has no room or no slot for its next note.
static void gather_batch(sonant_cache *cache, int64_t now) {
  const sonant_batch *batch = &cache->batch;
  int64_t horizon = now + (int64_t)(SCOUTED_ROWS * cache->part->row_frames);
  while (!cache->batch_started && batch->count < KT_LANES) {
    if (!cache->is_waiting && !sonant_read(&cache->scout, horizon, &cache->note, &cache->key))
      return;
    cache->is_waiting = !KT_FULL_CORE || cache->note.type == KT_NOTE_ON;
    if (!cache->is_waiting)
      continue;
    uint32_t slot = slot_with(cache, &cache->key);
    if (slot == cache->slots_used) {
      if (KT_FULL_CORE && batch->count && cache->variant != cache->key.variant)
        return;
      slot = claim_slot(cache, now);
      if (slot == cache->slot_count)
        return;
      add_to_batch(cache, slot, now);
    }
    cache->slots[slot] = (sonant_slot){cache->key, cache->note.frame + cache->note_frames};
    cache->is_waiting = false;
  }
}

static void run_batch(sonant_cache *cache, int32_t frames) {
  if (!cache->batch_started)
    sonant_batch_start(&cache->batch);
  sonant_batch_run(&cache->batch, frames);
  cache->batch_started = cache->batch.count;
}

// Gathers, and tells whether there is then a batch that is due before `frame`.
static bool batch_due_before(sonant_cache *cache, int64_t now, int64_t frame) {
  gather_batch(cache, now);
  return cache->batch.count && cache->batch_due < frame;
}

bool sonant_cache_prepare(sonant_cache *cache, int64_t now) {
  // Later batches have four rows or more to be computed in, so the first must have as long.
  int64_t lead = (int64_t)(KT_LANES * cache->part->row_frames);
  bool due = batch_due_before(cache, now, now + KT_BLOCK + lead);
  if (due)
    run_batch(cache, PREPARED_FRAMES);
  return due;
}

void sonant_cache_advance(sonant_cache *cache, int64_t now) {
  while (batch_due_before(cache, now, now + KT_BLOCK))
    run_batch(cache, KT_MAX_NOTE_FRAMES);
  double rows_left = (double)(cache->batch_due - now) / cache->part->row_frames;
  if (cache->batch.count && rows_left < PATIENT_ROWS) {
    int64_t frames_left = cache->batch_started ? cache->batch.frames_left : cache->note_frames;
    // A batch that waited for more notes until past its goal has until it is due.
    int64_t time_left =
        (cache->batch_goal >= now + KT_BLOCK ? cache->batch_goal : cache->batch_due) - now;
    run_batch(cache, kt_most(frames_left * KT_BLOCK / time_left, LEAST_SLICE_FRAMES));
  }
}

const float *sonant_cache_find(const sonant_cache *cache, const sonant_key *key) {
  return samples_in(cache, slot_with(cache, key));
}
