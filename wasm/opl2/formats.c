#include "opl2/formats.h"

#include "opl2/chip.h"

bool kt_opl2_accept(kt_reader *reader, const char *text) {
  uint32_t offset = reader->offset;
  for (; *text; text++, offset++) {
    if (offset >= reader->data.length || reader->data.at[offset] != (uint8_t)*text)
      return false;
  }
  reader->offset = offset;
  return true;
}

void kt_opl2_put_little_endian(kt_writer *out, uint32_t value, uint32_t length) {
  for (; length; length--, value >>= 8)
    kt_put(out, value);
}

bool kt_opl2_presses_key(uint32_t address, uint32_t value) {
  if (address == KT_OPL2_DRUMS)
    return value & KT_OPL2_RHYTHM && value % KT_OPL2_RHYTHM;
  return address - KT_OPL2_KEY_BLOCK < KT_OPL2_CHANNELS && value & KT_OPL2_KEY;
}

bool kt_opl2_cut_short(const kt_reader *reader, const kt_opl2_log *log) {
  uint32_t end = reader->data.length;
  if (!log->ticks)
    return kt_fail(reader->loader, KT_TRUNCATED,
                   "byte %u: the file is cut short before its first wait", end);
  kt_warn(reader->loader, "byte %u: the file is cut short, so it plays up to there", end);
  return true;
}

bool kt_opl2_refuse_chip(kt_loader *loader, uint32_t offset, const char *chip) {
  return kt_fail(loader, KT_UNSUPPORTED, "byte %u: it is for %s, and only one OPL2 can be played",
                 offset, chip);
}
