#include "opl2/opl3.h"

#include "opl2/chip.h"
#include "opl2/formats.h"

enum { OPL3_JOINS = 0x04, OPL3_EXTENSIONS = 0x05 }; // registers of the second bank
enum { OPL3_NEW_WAVES = 0x04, OPL3_LEFT = 0x10, OPL3_RIGHT = 0x20, OPL3_FIRST_BANK_JOINS = 0x07 };

void kt_opl3_detect(kt_opl3_adapter *self) {
  if (!self->is_opl3)
    kt_opl2_log_write(self->log, KT_OPL2_TEST, KT_OPL2_WAVES_ON);
  self->is_opl3 = true;
}

static void check_opl3_extensions(kt_opl3_adapter *self, uint32_t offset, uint32_t address,
                                  uint32_t value) {
  if (address >= KT_OPL2_WAVE && value & OPL3_NEW_WAVES)
    kt_opl2_refuse_chip(self->loader, offset, "an OPL3 (YMF262), with its eight waves");
  if (kt_opl2_presses_key(address, value) && self->joined >> address % 16 & 1)
    kt_opl2_refuse_chip(self->loader, offset, "an OPL3 (YMF262), with four operators to a voice");
  bool is_on_one_side = !(value & OPL3_LEFT) != !(value & OPL3_RIGHT);
  if (address - KT_OPL2_CONNECTION < KT_OPL2_CHANNELS && is_on_one_side && !self->panned_offset)
    self->panned_offset = offset;
}

void kt_opl3_write(kt_opl3_adapter *self, uint32_t offset, uint8_t address, uint8_t value) {
  if (self->is_extended)
    check_opl3_extensions(self, offset, address, value);
  // An OPL3 always has its waves on, and has no CSM.
  if (self->is_opl3 && address == KT_OPL2_TEST)
    value |= KT_OPL2_WAVES_ON;
  if (self->is_opl3 && address == KT_OPL2_MODE)
    value &= ~KT_OPL2_CSM;
  kt_opl2_log_write(self->log, address, value);
}

void kt_opl3_write_second_bank(kt_opl3_adapter *self, uint32_t offset, uint8_t address,
                               uint8_t value) {
  if (kt_opl2_presses_key(address, value))
    kt_opl2_refuse_chip(self->loader, offset, "two chips (dual OPL2) or an OPL3");
  if (address == OPL3_JOINS)
    self->joined = value & OPL3_FIRST_BANK_JOINS;
  if (address == OPL3_EXTENSIONS)
    self->is_extended = value & 1;
  if (self->is_extended)
    kt_opl3_detect(self);
}
