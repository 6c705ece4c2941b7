#include "song/fader.h"

#include "core/maths.h"

// A balance control, since tracks are stereo already: it only ever turns one side down.
static float side_level(float volume, float pan, int channel) {
  float away = channel ? -pan : pan;
  return volume * (away > 0 ? 1 - away : 1);
}

void kt_fader_open(kt_fader *fader, const kt_part *part, float volume, float pan) {
  bool moves = part->staff->keys & (KT_FADER_KEY(KT_TRACK_VOLUME) | KT_FADER_KEY(KT_TRACK_PAN));
  *fader = (kt_fader){.part = part, .written = {volume, pan}, .moves = moves};
  for (int channel = 0; channel < 2; channel++)
    fader->levels[channel] = moves ? 1 : side_level(volume, pan, channel);
}

// The latest command may still be on its way, from the value of the one before it.
static kt_tween tween_before(const kt_fader *fader, int index, int64_t frame) {
  const kt_part *part = fader->part;
  uint64_t key = KT_FADER_KEY(KT_TRACK_VOLUME + index);
  kt_tween tween = kt_steady(fader->written[index]);
  kt_place place = kt_place_at(part->staff, frame);
  if (kt_go_back(part, &place, key)) {
    if (kt_go_back(part, &place, key))
      tween = kt_steady(kt_mark_at(part->staff, &place)->value);
    kt_event latest;
    if (kt_last_event(part, frame, key, &latest))
      kt_steer_tween(&tween, &latest);
  }
  return tween;
}

void kt_fader_seek(kt_fader *fader, int64_t frame) {
  for (int i = 0; i < 2; i++)
    fader->tweens[i] = tween_before(fader, i, frame);
  kt_seek_cursor(&fader->cursor, fader->part, frame);
  fader->cursor.knobs = 0;
}

static void fade_frames(const kt_fader *fader, int64_t now, float block[2][KT_BLOCK], int32_t from,
                        int32_t to) {
  const kt_tween *volume = &fader->tweens[0];
  const kt_tween *pan = &fader->tweens[1];
  for (int channel = 0; channel < 2; channel++) {
    float *samples = block[channel];
    int32_t i = from;
    for (; i < to && (kt_tween_moves(volume, now + i) || kt_tween_moves(pan, now + i)); i++)
      samples[i] *= side_level(kt_tween_at(volume, now + i), kt_tween_at(pan, now + i), channel);
    for (float level = side_level(volume->to, pan->to, channel); i < to; i++)
      samples[i] *= level;
  }
}

void kt_fader_move(kt_fader *fader, int64_t now, float block[2][KT_BLOCK]) {
  int32_t done = 0;
  for (kt_event event; kt_next_event(&fader->cursor, now + KT_BLOCK, &event);) {
    if (event.type != KT_TRACK_VOLUME && event.type != KT_TRACK_PAN)
      continue;
    int32_t at = kt_most(event.frame - now, done);
    fade_frames(fader, now, block, done, at);
    done = at;
    kt_steer_tween(&fader->tweens[event.type - KT_TRACK_VOLUME], &event);
  }
  fade_frames(fader, now, block, done, KT_BLOCK);
}
