// A tone's filter: up to four pairs each of zeros and poles, in direct form. Its coefficients are
// worked out in single precision, in the client's order, and applied with 16 bits of fraction.

#ifndef KT_JAGEX_FILTER_H
#define KT_JAGEX_FILTER_H

#include "jagex/envelope.h"

enum { JAGEX_MAX_ORDER = 2 * JAGEX_PAIRS };

typedef struct {
  const jagex_filter_patch *patch; // NULL if the tone is not filtered
  jagex_envelope envelope;
  int32_t orders[JAGEX_SIDES];
  int32_t level; // of the envelope, when the coefficients were worked out
  int32_t gain;
  int32_t coefficients[JAGEX_SIDES][JAGEX_MAX_ORDER];
  int32_t history[JAGEX_MAX_ORDER]; // the last outputs, oldest first
} jagex_filter;

void jagex_filter_open(jagex_filter *filter, const jagex_filter_patch *patch, int32_t tone_frames);

// Filters the next frames of a tone, at most a block, which start at `frame`. Each depends on the
// input from its own frame to orders[JAGEX_ZEROS] frames ahead.
void jagex_filter_run(jagex_filter *filter, const int32_t *tone, int32_t frame, int32_t count,
                      int32_t *output);

#endif
