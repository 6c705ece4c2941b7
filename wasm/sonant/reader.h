// Reads a part for Sonant: follows the commands that change the patch, and tells which notes have
// the same mono signal.

#ifndef KT_SONANT_READER_H
#define KT_SONANT_READER_H

#include "sonant/patch.h"
#include "song/instrument.h"

typedef struct {
  double variant; // stands for the patch
  double lfo_row; // where the LFO stands at its start, in rows of its first cycle
  uint32_t pitch; // 0 if that makes no difference
  uint32_t take;  // four notes in a row have four different takes of the noise
} sonant_key;

typedef struct {
  kt_cursor cursor;
  sonant_patch patch;
  double variant;
  uint32_t notes; // so far, modulo 4 at least
} sonant_reader;

// Notes so many rows apart meet the same LFO. 0 if it is not used, and KT_ENDLESS if none do.
int64_t sonant_lfo_rows(const sonant_patch *patch, double row_frames);

// The patch with every value that commands change at its least, or at its most.
sonant_patch sonant_extreme_patch(const sonant_patch *patch, const kt_part *part, bool is_most);

void sonant_reader_seek(sonant_reader *reader, const sonant_patch *patch, const kt_part *part,
                        int64_t frame);

// As kt_next_event. A note also gives its key.
bool sonant_read(sonant_reader *reader, int64_t before, kt_event *event, sonant_key *key);

#endif
