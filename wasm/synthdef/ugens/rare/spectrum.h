// A spectrum lies in a buffer: the levels at 0 Hz and at half the rate, which are real numbers, and
// then a pair for each bin between them. A chain is a wire that has that buffer's number in the
// blocks in which there is a new spectrum, and -1 in the others.

#ifndef KT_SYNTHDEF_UGENS_RARE_SPECTRUM_H
#define KT_SYNTHDEF_UGENS_RARE_SPECTRUM_H

#include "synthdef/buffer.h"

enum { KT_LARGEST_SPECTRUM = 1 << 18 };

typedef struct {
  float x, y; // real and imaginary parts, or a magnitude and a phase
} kt_bin;

// The buffer on the chain at an input, as it is; NULL if there is none that can hold a spectrum.
kt_buffer *kt_chained_buffer(const kt_unit *unit, int input);

// The same, converted to one of the two forms.
kt_buffer *kt_spectrum(const kt_unit *unit, int input, bool is_polar);

static inline kt_bin kt_bin_product(kt_bin a, kt_bin b) {
  return (kt_bin){a.x * b.x - a.y * b.y, a.x * b.y + a.y * b.x};
}

#endif
