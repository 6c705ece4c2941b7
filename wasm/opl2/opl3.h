// Much OPL2 music was logged from an OPL3, or from a card with two chips. An adapter takes writes
// to either bank of registers, logs those that one OPL2 needs, and refuses what it cannot play.

#ifndef KT_OPL2_OPL3_H
#define KT_OPL2_OPL3_H

#include "opl2/log.h"

enum { KT_OPL3_CLOCK_DIVIDER = 4 }; // for the clock of an OPL2 at the same pitch

typedef struct {
  kt_loader *loader;
  kt_opl2_log *log;
  bool is_opl3;           // otherwise the first bank's writes pass as they are
  bool is_extended;       // the OPL3's own features are switched on
  uint32_t joined;        // a bit for each of channels 0 to 2 that has four operators
  uint32_t panned_offset; // of the first write that sends a channel to one side, or 0
} kt_opl3_adapter;

// Says that the chip is an OPL3. A log that switches on its features need not.
void kt_opl3_detect(kt_opl3_adapter *self);

// `offset` is the write's place in the file, for a refusal.
void kt_opl3_write(kt_opl3_adapter *self, uint32_t offset, uint8_t address, uint8_t value);
void kt_opl3_write_second_bank(kt_opl3_adapter *self, uint32_t offset, uint8_t address,
                               uint8_t value);

#endif
