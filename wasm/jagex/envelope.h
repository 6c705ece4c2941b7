// Straight lines through a file's points, in the client's fixed point.

#ifndef KT_JAGEX_ENVELOPE_H
#define KT_JAGEX_ENVELOPE_H

#include "jagex/file.h"

// It starts with the first two members set and the rest zero.
typedef struct {
  kt_bytes points; // those not yet reached
  int32_t frames;  // at position 65536
  int32_t frame;
  int32_t until;         // the frame at which the line ends
  uint32_t level, slope; // with 15 bits of fraction
} jagex_envelope;

// Writes the next levels, each 0 to 65535, and spoils up to KT_LANES - 1 entries after them.
void jagex_envelope_fill(jagex_envelope *envelope, int32_t *levels, int32_t count);

#endif
