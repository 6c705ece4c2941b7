// A track's state-variable filter, and the LFO that moves its cutoff.
//
// Each frame of a filter waits for the one before. So a span is cut in four, a lane for each
// quarter, and all four start from rest. The filter is linear: what the true start would have added
// is its two numbers times two more runs without input, and that is added afterwards.

#ifndef KT_SOUNDBOX_FILTER_H
#define KT_SOUNDBOX_FILTER_H

#include "song/instrument.h"
#include "soundbox/patch.h"

typedef struct {
  float low, band;
  double lfo_rate; // in cycles a frame
} soundbox_filter;

static inline bool soundbox_filter_rings(const soundbox_filter *filter) {
  return __builtin_fabsf(filter->low) + __builtin_fabsf(filter->band) > 1e-6F;
}

// Cuts a span to end before the LFO's next half cycle, so that it has no edge or corner.
uint32_t soundbox_filter_span(const soundbox_filter *filter, const soundbox_patch *patch,
                              int64_t now, uint32_t frames);

// Reads and writes whole strides.
void soundbox_filter_run(soundbox_filter *filter, const soundbox_patch *patch, int64_t now,
                         const float *in, float *out, uint32_t frames);

#endif
