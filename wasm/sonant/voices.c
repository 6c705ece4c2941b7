#include "sonant/voices.h"

enum { SHORTEST_FADE_FRAMES = 128 };

bool sonant_voices_open(sonant_voices *voices, kt_loader *loader, const sonant_patch *patch,
                        const kt_part *part, int32_t note_frames) {
  uint32_t polyphony = kt_polyphony(part, note_frames + KT_BLOCK);
  voices->queue = KT_RESERVE(loader, sonant_voice, polyphony);
  sonant_fill_with_silence(voices->silence);
  return sonant_cache_open(&voices->cache, loader, patch, part, note_frames, polyphony);
}

void sonant_voices_seek(sonant_voices *voices, const sonant_patch *patch, int64_t frame) {
  int64_t earliest_start = kt_most(frame - voices->cache.note_frames + 1, 0);
  voices->count = 0;
  sonant_reader_seek(&voices->reader, patch, voices->cache.part, earliest_start);
  sonant_cache_seek(&voices->cache, &voices->reader);
}

static void drop_ended_voices(sonant_voices *voices, int64_t now) {
  uint32_t kept = 0;
  for (uint32_t i = 0; i < voices->count; i++) {
    if (voices->queue[i].end > now)
      voices->queue[kept++] = voices->queue[i];
  }
  voices->count = kept;
}

static void start_sonant_voice(sonant_voices *voices, const kt_event *event, const sonant_key *key,
                               int64_t now) {
  const sonant_patch *patch = &voices->reader.patch;
  sonant_voice *voice = &voices->queue[voices->count];
  voice->note.start = event->frame;
  voice->end = event->frame + sonant_note_frames(patch);
  // After a seek, one that is shorter than the longest may be over already.
  if (KT_FULL_CORE && voice->end <= now && event->frame < now)
    return;
  voice->samples = sonant_cache_find(&voices->cache, key);
  if (KT_FULL_CORE) {
    voice->note = kt_start_note(event);
    voice->fade_rate = 1 / (float)kt_most((int64_t)patch->release, SHORTEST_FADE_FRAMES);
  }
  voices->count++;
}

static void add_four(float *sum, const float *const signals[4]) {
  const float *a = signals[0], *b = signals[1], *c = signals[2], *d = signals[3];
  KT_UNROLL(4)
  for (int i = 0; i < KT_BLOCK; i += KT_LANES)
    kt_store(sum + i, (kt_load(a + i) + kt_load(b + i)) + (kt_load(c + i) + kt_load(d + i)));
}

// Whether a voice is more than its samples as they are.
static bool is_shaped(const sonant_voice *voice, int64_t now) {
  const kt_note *note = &voice->note;
  return KT_FULL_CORE &&
         (note->off < KT_ENDLESS || note->volume.to != 1 || kt_tween_moves(&note->volume, now));
}

// Adds the frames of the block from `from` up to `to`.
static void add_shaped(float *sum, const sonant_voice *voice, int64_t now, int32_t from,
                       int32_t to) {
  const kt_note *note = &voice->note;
  const float *samples = voice->samples + (now - note->start);
  // The gain that the note has lost by the block's start; below 0 before its note-off.
  float faded = note->off < KT_ENDLESS ? (float)(now - note->off) * voice->fade_rate : 0;
  float rate = note->off < KT_ENDLESS ? voice->fade_rate : 0;
  _Alignas(KT_ALIGNMENT) float shaped[KT_BLOCK];
  int32_t first = from / KT_LANES * KT_LANES;
  kt_f32x4 frames = (float)first + (kt_f32x4){0, 1, 2, 3};
  for (int32_t i = first; i < to; i += KT_LANES, frames += (float)KT_LANES) {
    kt_f32x4 gain = kt_min(kt_splat(1), kt_max(kt_splat(0), 1 - faded - frames * rate));
    kt_store(shaped + i, kt_load(samples + i) * gain);
  }
  kt_apply_tween(&note->volume, now + from, shaped + from, to - from);
  for (int32_t i = from; i < to; i++)
    sum[i] += shaped[i];
}

// Takes the block's events. One that changes a volume has all voices summed up to its frame, and
// the last such frame is returned.
static int32_t take_sonant_events(sonant_voices *voices, int64_t now) {
  int32_t summed = 0;
  kt_event event;
  for (sonant_key key; sonant_read(&voices->reader, now + KT_BLOCK, &event, &key);) {
    if (KT_FULL_CORE && event.type == KT_NOTE_VOLUME && event.frame - now > summed) {
      if (!summed)
        sonant_fill_with_silence(voices->sum);
      for (uint32_t i = 0; i < voices->count; i++)
        add_shaped(voices->sum, &voices->queue[i], now, summed, event.frame - now);
      summed = event.frame - now;
    }
    for (uint32_t i = 0; KT_FULL_CORE && i < voices->count; i++)
      kt_steer_note(&voices->queue[i].note, &event);
    if (!KT_FULL_CORE || event.type == KT_NOTE_ON)
      start_sonant_voice(voices, &event, &key, now);
  }
  return summed;
}

sonant_mono sonant_voices_sum(sonant_voices *voices, int64_t now) {
  sonant_cache_advance(&voices->cache, now);
  drop_ended_voices(voices, now);
  int32_t summed = take_sonant_events(voices, now);

  const float *signals[4] = {voices->sum};
  uint32_t gathered = summed > 0;
  uint32_t plain = 0;
  for (const sonant_voice *voice = voices->queue; voice < voices->queue + voices->count; voice++) {
    if (!summed && !is_shaped(voice, now)) {
      plain++;
      continue;
    }
    if (!gathered)
      sonant_fill_with_silence(voices->sum);
    gathered = 1;
    add_shaped(voices->sum, voice, now, summed, KT_BLOCK);
  }

  for (const sonant_voice *voice = voices->queue; plain; voice++) {
    if (is_shaped(voice, now))
      continue;
    // The last voice can stay apart.
    bool last = !--plain;
    if (gathered == 4 || (last && gathered > 1)) {
      while (gathered < 4)
        signals[gathered++] = voices->silence;
      add_four(voices->sum, signals);
      signals[0] = voices->sum;
      gathered = 1;
    }
    signals[gathered++] = voice->samples + (now - voice->note.start);
  }
  return (sonant_mono){gathered ? signals[0] : NULL, gathered > 1 ? signals[1] : NULL};
}
