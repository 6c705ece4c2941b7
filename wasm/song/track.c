#include "song/track.h"

#include "core/maths.h"
#include "core/simd.h"

static bool has_effect(const kt_track *track) { return KT_FULL_CORE && track->effect; }

int64_t kt_track_tail(const kt_track *track) {
  return track->instrument->tail + (has_effect(track) ? track->effect->tail : 0);
}

double kt_track_effort(const kt_track *track) {
  const double track_effort = 2, note_effort = 0.5;
  double notes = kt_polyphony(&track->part, track->instrument->tail + 1) +
                 __builtin_popcount(track->part.columns);
  return track_effort + notes * (note_effort + track->instrument->effort) +
         (has_effect(track) ? track->effect->effort : 0);
}

void kt_track_seek(kt_track *track, int64_t frame) {
  if (has_effect(track)) {
    track->effect->reset(track->effect);
    frame = kt_most(frame - track->effect->tail, 0);
  }
  track->is_prepared = false;
  track->next_block = track->instrument->seek(track->instrument, frame);
  if (KT_FULL_CORE && track->fader.moves)
    kt_fader_seek(&track->fader, track->next_block);
}

// Adds a block to the bus while the gain moves to its target, so that a mute makes no click.
static void fade_into(kt_track *track, const float *block, float *bus, float level) {
  float slope = (track->target_gain - track->gain) / KT_BLOCK;
  kt_f32x4 frames = {1, 2, 3, 4};
  kt_f32x4 peak = kt_splat(track->peak);
  for (int i = 0; i < KT_BLOCK; i += KT_LANES, frames += (float)KT_LANES) {
    kt_f32x4 faded = kt_load(block + i) * ((track->gain + frames * slope) * level);
    kt_store(bus + i, kt_load(bus + i) + faded);
    peak = kt_max(peak, kt_abs(faded));
  }
  for (int lane = 0; lane < KT_LANES; lane++)
    track->peak = peak[lane] > track->peak ? peak[lane] : track->peak;
}

void kt_track_mix(kt_track *track, int64_t now, float *const bus[2], bool metered) {
  kt_instrument *instrument = track->instrument;
  kt_fader *fader = &track->fader;
  bool is_steady = (!KT_FULL_CORE || (!track->effect && !fader->moves)) && !metered &&
                   track->gain == 1 && track->target_gain == 1;
  if (is_steady && (!KT_FULL_CORE || (fader->levels[0] == 1 && fader->levels[1] == 1))) {
    instrument->mix(instrument, now, bus[0], bus[1]);
    return;
  }
  if (KT_FULL_CORE && is_steady && instrument->mix_at) {
    instrument->mix_at(instrument, now, bus[0], bus[1], fader->levels);
    return;
  }

  _Alignas(KT_ALIGNMENT) float block[2][KT_BLOCK] = {0};
  instrument->mix(instrument, now, block[0], block[1]);
  if (has_effect(track))
    track->effect->process(track->effect, block[0], block[1]);
  if (KT_FULL_CORE && fader->moves)
    kt_fader_move(fader, now, block);
  for (int channel = 0; channel < 2; channel++) {
    if (KT_FULL_CORE && !metered && track->gain == track->target_gain)
      kt_add_samples(bus[channel], block[channel], KT_BLOCK, track->gain * fader->levels[channel]);
    else
      fade_into(track, block[channel], bus[channel], KT_FULL_CORE ? fader->levels[channel] : 1);
  }
  track->gain = track->target_gain;
}
