// One voice or one drum of a song's OPL2 instrument, on chips of its own.

#ifndef KT_OPL2_VOICE_H
#define KT_OPL2_VOICE_H

#include "song/instrument.h"

// Values for the chip's registers, and then the pitch.
typedef struct {
  uint8_t drums; // the depths, and the key of its drum if it is one
  uint8_t connection;
  uint8_t operators[2][5]; // 20, 40, 60, 80 and E0
  uint8_t fixed_note;      // it stands for every note, unless it is 0
  int8_t semitones, cents;
} kt_opl2_patch;

// `place` is that of the patch in the instrument's data, by which commands number its bytes.
kt_instrument *kt_opl2_open_voice(kt_loader *loader, const kt_opl2_patch *patch, uint32_t place,
                                  const kt_part *part);

#endif
