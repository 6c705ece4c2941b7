#include "sonant/voices.h"

enum { SHORTEST_FADE_FRAMES = 128 };

bool sonant_voices_open(sonant_voices *voices, kt_loader *loader, const sonant_patch *patch,
                        const kt_part *part) {
  uint32_t polyphony = kt_part_polyphony(part, sonant_note_frames(patch) + KT_BLOCK);
  voices->queue = KT_RESERVE(loader, sonant_voice, polyphony);
  voices->fade_rate = 1 / (float)kt_most((int64_t)patch->release, SHORTEST_FADE_FRAMES);
  sonant_fill_with_silence(voices->silence);
  return sonant_cache_open(&voices->cache, loader, patch, part, polyphony);
}

void sonant_voices_seek(sonant_voices *voices, int64_t frame) {
  const kt_part *part = voices->cache.part;
  int64_t earliest_start = kt_most(frame - voices->cache.note_frames + 1, 0);
  voices->count = 0;
  voices->next_row = kt_divide_up(earliest_start, part->row_frames);
  voices->notes_before = kt_part_count_mod4(part, voices->next_row);
  sonant_cache_seek(&voices->cache, voices->next_row, voices->notes_before);
}

static void update_queue(sonant_voices *voices, int64_t now) {
  sonant_voice *queue = voices->queue;
  uint32_t ended = 0;
  while (ended < voices->count && queue[ended].start + voices->cache.note_frames <= now)
    ended++;
  voices->count -= ended;
  if (ended)
    memmove(queue, queue + ended, voices->count * sizeof *queue);

  const kt_part *part = voices->cache.part;
  for (; voices->next_row * part->row_frames < now + KT_BLOCK; voices->next_row++) {
    int64_t start = voices->next_row * part->row_frames;
    uint32_t note = kt_part_note(part, voices->next_row);
    if (kt_is_pitch(note)) {
      const float *samples =
          sonant_cache_find(&voices->cache, voices->next_row, voices->notes_before++);
      queue[voices->count++] = (sonant_voice){samples, start, KT_ENDLESS};
    }
    for (uint32_t i = 0; KT_FULL_CORE && note == KT_NOTE_OFF && i < voices->count; i++)
      queue[i].note_off = kt_least(queue[i].note_off, start);
  }
}

static void add_four(float *sum, const float *const signals[4]) {
  const float *a = signals[0], *b = signals[1], *c = signals[2], *d = signals[3];
  KT_UNROLL(4)
  for (int i = 0; i < KT_BLOCK; i += KT_LANES)
    kt_store(sum + i, (kt_load(a + i) + kt_load(b + i)) + (kt_load(c + i) + kt_load(d + i)));
}

// `faded` is the gain that the note has lost by the block's start; below 0 before its note-off.
static void add_fading(float *sum, const float *others, const float *note, float faded,
                       float rate) {
  kt_f32x4 frames = {0, 1, 2, 3};
  for (int i = 0; i < KT_BLOCK; i += KT_LANES, frames += (float)KT_LANES) {
    kt_f32x4 gain = kt_min(kt_splat(1), kt_max(kt_splat(0), 1 - faded - frames * rate));
    kt_store(sum + i, kt_load(others + i) + kt_load(note + i) * gain);
  }
}

sonant_mono sonant_voices_sum(sonant_voices *voices, int64_t now) {
  sonant_cache_advance(&voices->cache, now);
  update_queue(voices, now);

  const float *silence = voices->silence;
  const float *signals[4] = {silence};
  uint32_t gathered = 0;
  for (uint32_t i = 0; i < voices->count; i++) {
    const sonant_voice *voice = &voices->queue[i];
    const float *samples = voice->samples + (now - voice->start);
    if (KT_FULL_CORE && voice->note_off < KT_ENDLESS) {
      // These are the oldest, so nothing else has been gathered yet.
      float faded = (float)(now - voice->note_off) * voices->fade_rate;
      add_fading(voices->sum, signals[0], samples, faded, voices->fade_rate);
      signals[0] = voices->sum;
      gathered = 1;
      continue;
    }
    // The last voice can stay apart.
    bool last = i + 1 == voices->count;
    if (gathered == 4 || (last && gathered > 1)) {
      while (gathered < 4)
        signals[gathered++] = silence;
      add_four(voices->sum, signals);
      signals[0] = voices->sum;
      gathered = 1;
    }
    signals[gathered++] = samples;
  }
  return (sonant_mono){gathered ? signals[0] : NULL, gathered > 1 ? signals[1] : NULL};
}
