#include "soundbox/voices.h"

#include "core/simd.h"

enum {
  SOUNDBOX_MOST_VOICES = 4096,
  SOUNDBOX_MOST_SLOTS = 128,
  SOUNDBOX_TRACK_BYTES = 12 << 20,
  SOUNDBOX_SONG_BYTES = 80 << 20,
  SOUNDBOX_SHORTEST_FADE = 128, // frames
};

bool soundbox_voices_open(soundbox_voices *voices, kt_loader *loader, const kt_part *part,
                          int32_t longest) {
  uint32_t polyphony = kt_polyphony(part, longest + KT_BLOCK);
  if (polyphony > SOUNDBOX_MOST_VOICES)
    return kt_refuse(loader, KT_LIMIT, "more SoundBox notes sound at once than the limit of 4096");

  uint32_t recipes = part->pitch_count;
  for (uint32_t i = 0; i < part->knob_count; i++)
    recipes = part->knobs[i].number < sizeof(soundbox_timbre) ? SOUNDBOX_MOST_SLOTS : recipes;
  uint32_t slot_frames = longest + KT_BLOCK + SOUNDBOX_PIECE_FRAMES;
  uint32_t bytes = kt_least(SOUNDBOX_TRACK_BYTES, SOUNDBOX_SONG_BYTES / part->track_count);
  voices->part = part;
  voices->slot_count = kt_least(recipes, bytes / sizeof(float) / slot_frames);
  voices->list = KT_RESERVE(loader, soundbox_voice, polyphony);
  voices->slots = KT_TAKE(loader, soundbox_slot, voices->slot_count);
  float *samples = KT_RESERVE(loader, float, voices->slot_count *slot_frames);
  for (size_t i = 0; samples && i < voices->slot_count; i++)
    voices->slots[i].samples = samples + i * slot_frames;
  return samples;
}

void soundbox_voices_clear(soundbox_voices *voices) {
  voices->count = 0;
  for (uint32_t i = 0; i < voices->slot_count; i++)
    voices->slots[i].busy_until = 0;
}

// The slot that has the tone, or else the one that has been idle for longest, if any is.
static soundbox_slot *slot_for_tone(soundbox_voices *voices, const soundbox_tone *tone,
                                    int64_t now) {
  soundbox_slot *idlest = NULL;
  for (soundbox_slot *slot = voices->slots; slot < voices->slots + voices->slot_count; slot++) {
    if (!memcmp(&slot->tone.recipe, &tone->recipe, sizeof tone->recipe))
      return slot;
    if (slot->busy_until < (idlest ? idlest->busy_until : now + 1))
      idlest = slot;
  }
  if (idlest)
    idlest->tone = *tone;
  return idlest;
}

void soundbox_voices_follow(soundbox_voices *voices, const kt_event *event,
                            const soundbox_timbre *timbre) {
  for (uint32_t i = 0; i < voices->count; i++)
    kt_steer_note(&voices->list[i].note, event);
  int32_t frames = soundbox_note_frames(timbre);
  if (event->type != KT_NOTE_ON || !frames)
    return;
  soundbox_voice *voice = &voices->list[voices->count++];
  voice->note = kt_start_note(event);
  soundbox_tone_start(&voice->tone, &(soundbox_recipe){*timbre, event->number}, voices->part);
  voice->slot = slot_for_tone(voices, &voice->tone, event->frame);
  if (voice->slot)
    voice->slot->busy_until = event->frame + frames;
}

// A voice's samples, as far as `to`, in its slot or in the scratch.
static float *samples_of_voice(soundbox_voices *voices, soundbox_voice *voice, int32_t from,
                               int32_t to) {
  soundbox_tone copy;
  soundbox_tone *tone = voice->slot ? &voice->slot->tone : &copy;
  int32_t origin = voice->slot ? 0 : voice->tone.position;
  float *samples = voice->slot ? voice->slot->samples : voices->scratch;
  if (!voice->slot)
    copy = voice->tone;
  while (tone->position < (int32_t)(from + soundbox_whole_strides(to - from))) {
    // The next span starts within the last of these pieces.
    if (!voice->slot && copy.position <= to)
      voice->tone = copy;
    soundbox_tone_run(tone, samples + (tone->position - origin));
  }
  return samples + (from - origin);
}

static void add_voice(float *sum, const float *others, const float *samples, float gain,
                      uint32_t frames) {
  for (uint32_t i = 0; i < frames; i += SOUNDBOX_STRIDE) {
    KT_UNROLL(4)
    for (uint32_t j = 0; j < SOUNDBOX_STRIDE; j += KT_LANES)
      kt_store(sum + i + j, kt_load(others + i + j) + kt_load(samples + i + j) * gain);
  }
}

const float *soundbox_voices_sum(soundbox_voices *voices, int64_t now, uint32_t frames) {
  const float *sum = voices->silence;
  uint32_t strides = soundbox_whole_strides(frames);
  uint32_t kept = 0;
  for (soundbox_voice *voice = voices->list; voice < voices->list + voices->count; voice++) {
    const kt_note *note = &voice->note;
    const soundbox_timbre *timbre = &voice->tone.recipe.timbre;
    int32_t age = now - note->start;
    int64_t fade_frames = kt_most(soundbox_stage_frames(timbre->release), SOUNDBOX_SHORTEST_FADE);
    if (age >= soundbox_note_frames(timbre) || now >= note->off + fade_frames)
      continue;

    float *samples = samples_of_voice(voices, voice, age, age + frames);
    float gain = note->volume.to;
    bool moves = note->off <= now || kt_tween_moves(&note->volume, now);
    if (moves) {
      samples = memmove(voices->scratch, samples, strides * sizeof *samples);
      kt_apply_tween(&note->volume, now, samples, frames);
      if (note->off <= now)
        kt_apply_tween(&(kt_tween){note->off, fade_frames, 1, 0}, now, samples, frames);
      gain = 1;
    }
    if (sum == voices->silence && voice->slot && !moves && gain == 1) {
      sum = samples;
    } else {
      add_voice(voices->sum, sum, samples, gain, strides);
      sum = voices->sum;
    }
    if (voice != &voices->list[kept])
      voices->list[kept] = *voice;
    kept++;
  }
  voices->count = kept;
  return sum;
}
