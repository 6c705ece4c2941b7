// Buffers of samples. Those numbered below 1024 are given to the def, and all its voices share
// them. The rest come from LocalBuf and belong to one voice.
//
// Given buffers are added to the end of the def's file, where scsynth does not look, and so they go
// wherever it does. All but the samples is big-endian:
//
//   for each   uint16 number, uint8 channels, uint8 bytes in a sample, uint32 rate, uint32 frames,
//              and the frames as in a WAV file: interleaved, little-endian int16 or float
//   at last    uint32 offset of the first in the file, "ktbf"

#ifndef KT_SYNTHDEF_BUFFER_H
#define KT_SYNTHDEF_BUFFER_H

#include "core/reader.h"
#include "synthdef/unit.h"

enum { KT_FIRST_LOCAL_BUFFER = 1024 };

typedef struct kt_buffer {
  float *samples; // interleaved
  int32_t channels, frames;
  int32_t size; // in samples
  float rate;
  enum { KT_BUFFER_BLANK, KT_BUFFER_AS_GIVEN, KT_BUFFER_WRITTEN } content;
  bool is_polar; // a spectrum of magnitudes and phases
  kt_bytes given;
} kt_buffer;

typedef struct kt_given_buffers {
  kt_buffer *by_number;
  uint32_t count; // some may be empty
} kt_given_buffers;

bool kt_read_buffers(kt_loader *loader, kt_bytes file, kt_given_buffers *buffers);

// Undoes what voices have written.
void kt_restore_buffers(const kt_given_buffers *buffers);

// NULL if it is missing or empty. As in scsynth, a number that cannot be a buffer's stands for 0.
// A unit must ask for its buffers when it starts, too, for the warning about one that is missing.
kt_buffer *kt_find_buffer(const kt_unit *unit, float number);

// The same for the number in the first input, where most units have it.
kt_buffer *kt_buffer_to_read(const kt_unit *unit);
kt_buffer *kt_buffer_to_write(const kt_unit *unit);

void kt_clear_buffer(kt_buffer *buffer);

// One channel at a position from 0 to the buffer's length, made from 1, 2 or else 4 points. Those
// past an end are taken from the other end if it loops, and are otherwise the end itself.
float kt_buffer_at(const kt_buffer *buffer, int channel, double position, int32_t points,
                   bool loops);

#endif
