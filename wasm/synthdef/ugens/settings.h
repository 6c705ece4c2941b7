// Helpers for units whose coefficients are costly to work out from their inputs.

#ifndef KT_SYNTHDEF_UGENS_SETTINGS_H
#define KT_SYNTHDEF_UGENS_SETTINGS_H

#include "synthdef/unit.h"

// Whether any of `count` inputs differs from the last time that this was asked. It is true for the
// initial sample. It keeps their values where kt_glide would, so use only one of the two on each.
KT_INLINE bool kt_changed(kt_unit *unit, int first, int count) {
  bool changed = unit->voice->block < 0;
  for (kt_input *in = unit->in + first; count--; in++) {
    changed |= in->last != *in->at;
    in->last = *in->at;
  }
  return changed;
}

KT_INLINE double kt_radians(const kt_unit *unit, double hertz) {
  return hertz * (2 * KT_PI * kt_sample_seconds(unit));
}

// The factor for each frame with which something falls by 60 dB in so many seconds.
static inline double kt_decay_factor(const kt_unit *unit, double seconds) {
  return seconds == 0 ? 0 : kt_exp(KT_LOG_60_DB / (seconds * kt_sample_rate(unit)));
}

#endif
