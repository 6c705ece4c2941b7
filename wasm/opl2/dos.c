// The logs of DOS: DOSBox's captures (DRO), and the music of id Software's games (IMF).

#include "core/maths.h"
#include "opl2/chip.h"
#include "opl2/formats.h"

enum { DRO_TICK_RATE = 1000, DRO_VERSION_0_1 = 0x10000, DRO_VERSION_2_0 = 2 };

// The codes of version 0.1. Any other is a register.
enum { DRO_SHORT_WAIT, DRO_LONG_WAIT, DRO_FIRST_BANK, DRO_SECOND_BANK, DRO_ESCAPE };

enum { OPL3_MODE_REGISTER = 5, IMF_RECORD_BYTES = 4 };

static uint32_t read_dro_byte(kt_reader *reader) {
  return kt_read_little_endian(reader, 1, "the data");
}

// Captures of one OPL2 often clear the second bank, so only a write that would be heard is refused.
static void add_dro_write(kt_reader *reader, kt_opl2_log *log, bool second_bank, uint32_t address,
                          uint32_t value) {
  bool has_key = address - KT_OPL2_KEY_BLOCK < KT_OPL2_CHANNELS || address == KT_OPL2_DRUMS;
  bool starts_opl3 = address == OPL3_MODE_REGISTER && value & 1;
  if (!second_bank)
    kt_opl2_log_write(log, address, value);
  else if (starts_opl3 || (has_key && value & KT_OPL2_KEY))
    kt_fail(reader->loader, KT_UNSUPPORTED,
            "byte %u: it is for %s, and only one OPL2 can be played", reader->offset - 2,
            starts_opl3 ? "an OPL3 (YMF262)" : "two chips (dual OPL2) or an OPL3");
}

// Returns a reader of the next `length` bytes alone, and moves past them.
static kt_reader read_dos_data(kt_reader *reader, uint64_t length) {
  uint32_t start = reader->offset;
  kt_read_bytes(reader, kt_least((int64_t)length, UINT32_MAX), "the data");
  return (kt_reader){reader->loader, {reader->data.at, reader->offset}, start};
}

static void read_dro_0_1(kt_reader *reader, kt_opl2_log *log) {
  kt_read_bytes(reader, 4, "the header"); // the length in time
  uint32_t length = kt_read_little_endian(reader, 4, "the header");
  // The hardware type, which cannot be trusted, is one byte in early files and four in later ones.
  kt_read_bytes(reader, 1, "the header");
  if (kt_reader_left(reader) >= 3 && kt_read_little_endian(reader, 3, "the header"))
    reader->offset -= 3;

  kt_reader data = read_dos_data(reader, length);
  uint32_t start = data.offset;
  bool second_bank = false;
  while (kt_reader_ok(&data) && kt_reader_left(&data)) {
    bool is_first = data.offset == start;
    uint32_t code = read_dro_byte(&data);
    if (code == DRO_FIRST_BANK || code == DRO_SECOND_BANK) {
      second_bank = code == DRO_SECOND_BANK;
      continue;
    }
    // DOSBox forgot the escape in the dump of registers that opens a capture: 01 and 04 can be
    // both.
    uint32_t value = read_dro_byte(&data);
    if (code == DRO_SHORT_WAIT)
      log->ticks += value + 1;
    else if (code == DRO_LONG_WAIT && !(is_first && !(value & ~KT_OPL2_WAVES_ON)))
      log->ticks += (value | read_dro_byte(&data) << 8) + 1;
    else if (code == DRO_ESCAPE && value <= DRO_ESCAPE)
      add_dro_write(&data, log, second_bank, value, read_dro_byte(&data));
    else
      add_dro_write(&data, log, second_bank, code, value);
  }
}

static void read_dro_2_0(kt_reader *reader, kt_opl2_log *log) {
  uint64_t pairs = kt_read_little_endian(reader, 4, "the header");
  kt_read_bytes(reader, 5, "the header"); // the length in time, and the hardware type
  if (kt_read_little_endian(reader, 2, "the header"))
    kt_fail(reader->loader, KT_UNSUPPORTED, "byte 21: the format and the compression must be 0");
  uint32_t short_wait = kt_read_little_endian(reader, 1, "the header");
  uint32_t long_wait = kt_read_little_endian(reader, 1, "the header");
  uint32_t map_length = kt_read_little_endian(reader, 1, "the header");
  kt_bytes map = kt_read_bytes(reader, map_length, "the header");

  kt_reader data = read_dos_data(reader, 2 * pairs);
  while (kt_reader_ok(&data) && kt_reader_left(&data)) {
    uint32_t code = read_dro_byte(&data);
    uint32_t value = read_dro_byte(&data);
    if (code == short_wait || code == long_wait)
      log->ticks += (value + 1) * (code == short_wait ? 1 : 256);
    else if (code % 128 < map.length)
      add_dro_write(&data, log, code >= 128, map.at[code % 128], value);
    else
      kt_fail(reader->loader, KT_INVALID, "byte %u: code %u is not in the map of %u registers",
              data.offset - 2, code % 128, map.length);
  }
}

bool kt_opl2_read_dro(kt_reader *reader, kt_opl2_log *log) {
  *log = kt_opl2_begin_log(reader->loader, "dro", DRO_TICK_RATE);
  uint32_t version = kt_read_little_endian(reader, 4, "the header");
  if (version == DRO_VERSION_0_1)
    read_dro_0_1(reader, log);
  else if (version == DRO_VERSION_2_0)
    read_dro_2_0(reader, log);
  else
    kt_fail(reader->loader, KT_UNSUPPORTED, "byte 8: the DRO version must be 0.1 or 2.0");
  if (!kt_reader_ok(reader) || !kt_opl2_end_log(reader->loader, log))
    return false;
  if (kt_opl2_accept(reader, "\xff\xff\x1a"))
    log->tags[KT_TAG_TITLE] = kt_opl2_read_tag(reader, 1);
  if (kt_opl2_accept(reader, "\x1b"))
    log->tags[KT_TAG_AUTHOR] = kt_opl2_read_tag(reader, 1);
  if (kt_opl2_accept(reader, "\x1c"))
    log->tags[KT_TAG_NOTES] = kt_opl2_read_tag(reader, 1);
  return true;
}

bool kt_opl2_read_imf(kt_reader *reader, kt_opl2_log *log) {
  kt_loader *loader = reader->loader;
  double tick_rate = kt_setting(loader, KT_SET_TICK_RATE, 0);
  if (!(tick_rate >= 1 && tick_rate <= KT_VGM_TICK_RATE) || kt_fraction(tick_rate) > 0)
    return kt_refuse(loader, KT_INVALID, "the tick rate must be a whole number, 1 to 44100");
  // A file of type 0 has no length: it is all records, and the first starts with two zeros.
  uint32_t length = kt_read_little_endian(reader, 2, "the header");
  if (!length)
    reader->offset = 0;
  kt_reader data = read_dos_data(reader, length ? length : reader->data.length);
  if (!kt_reader_ok(reader))
    return false;

  *log = kt_opl2_begin_log(loader, "imf", (uint32_t)tick_rate);
  kt_opl2_log_write(log, KT_OPL2_TEST, KT_OPL2_WAVES_ON); // as the games did when they started
  while (kt_reader_left(&data) >= IMF_RECORD_BYTES) {
    uint32_t record = kt_read_little_endian(&data, IMF_RECORD_BYTES, "the data");
    kt_opl2_log_write(log, record, record >> 8);
    log->ticks += record >> 16;
  }
  if (!kt_opl2_end_log(loader, log))
    return false;
  if (kt_opl2_accept(reader, "\x1a")) {
    log->tags[KT_TAG_TITLE] = kt_opl2_read_tag(reader, 1);
    log->tags[KT_TAG_AUTHOR] = kt_opl2_read_tag(reader, 1);
    log->tags[KT_TAG_NOTES] = kt_opl2_read_tag(reader, 1);
  }
  return true;
}
