// DOSBox's captures (DRO).
//
// In version 0.1, five codes share their numbers with registers. There is an escape for those
// registers, but DOSBox often left it out, so a file can be read in several ways. The right reading
// is the one whose waits add up to the length in the header.

#include "core/maths.h"
#include "opl2/chip.h"
#include "opl2/formats.h"
#include "opl2/opl3.h"

enum { DRO_TICK_RATE = 1000, DRO_VERSION_0_1 = 0x10000, DRO_VERSION_2_0 = 2 };

// The codes of version 0.1. Any other is a register.
enum { DRO_SHORT_WAIT, DRO_LONG_WAIT, DRO_FIRST_BANK, DRO_SECOND_BANK, DRO_ESCAPE };

// When "01 00" or "01 20" is a write to register 01, and not the start of a long wait.
enum { DRO_IF_ODD_WAIT, DRO_ALWAYS, DRO_IF_WAVES_ON, DRO_NEVER, DRO_RULES };

enum { DRO_BANKS = 2 };

static const char dro_tags_mark[] = "\xff\xff\x1a";

typedef struct {
  // A capture may open with a dump of each bank: plain pairs, in rising order of register.
  uint32_t dumps;
  uint32_t rule;
} dro_reading;

// With no adapter, the writes are passed over.
static void add_dro_write(kt_opl3_adapter *adapter, bool second_bank, uint32_t offset,
                          uint8_t address, uint8_t value) {
  if (adapter)
    (second_bank ? kt_opl3_write_second_bank : kt_opl3_write)(adapter, offset, address, value);
}

// Returns the number of writes.
static uint32_t read_dro_dump(kt_reader *data, kt_opl3_adapter *adapter, bool second_bank) {
  const uint8_t *at = data->data.at + data->offset;
  uint32_t count = 0;
  for (; kt_reader_left(data) >= 2 && (!count || at[0] > at[-2]); at += 2, data->offset += 2) {
    add_dro_write(adapter, second_bank, data->offset, at[0], at[1]);
    count++;
  }
  return count;
}

// `at` is a DRO_LONG_WAIT, with a byte or more after it.
static bool is_dro_test_write(const uint8_t *at, uint32_t left, uint32_t rule) {
  if (at[1] & ~KT_OPL2_WAVES_ON)
    return false;
  // DOSBox has another code for a wait under 256 ms, and music seldom rests for 8 seconds.
  if (rule == DRO_IF_ODD_WAIT)
    return left < 3 || !at[2] || at[2] >= KT_OPL2_CHARACTER || at[2] == KT_OPL2_MODE;
  return rule == DRO_ALWAYS || (rule == DRO_IF_WAVES_ON && at[1]);
}

// Reads up to the last whole code, and returns the sum of the waits.
static int64_t read_dro_codes(kt_reader *data, dro_reading reading, kt_opl3_adapter *adapter) {
  if (reading.dumps)
    read_dro_dump(data, adapter, false);
  else if (reading.rule != DRO_NEVER && kt_opl2_accept(data, "\x01\x20")) // as most games start
    add_dro_write(adapter, false, data->offset - 2, KT_OPL2_TEST, KT_OPL2_WAVES_ON);
  bool second_bank = reading.dumps == DRO_BANKS && kt_opl2_accept(data, "\x03");
  if (second_bank)
    read_dro_dump(data, adapter, true);
  int64_t ticks = 0;
  for (uint32_t left; (left = kt_reader_left(data));) {
    const uint8_t *at = data->data.at + data->offset;
    if (*at == DRO_FIRST_BANK || *at == DRO_SECOND_BANK) {
      second_bank = *at == DRO_SECOND_BANK;
      data->offset++;
      continue;
    }
    if (left < 2)
      break;
    bool is_long_wait = *at == DRO_LONG_WAIT && !is_dro_test_write(at, left, reading.rule);
    bool is_escape = *at == DRO_ESCAPE && at[1] <= DRO_ESCAPE;
    uint32_t length = is_long_wait || is_escape ? 3 : 2;
    if (left < length)
      break;
    if (is_long_wait || *at == DRO_SHORT_WAIT)
      ticks += 1 + at[1] + (is_long_wait ? 256 * at[2] : 0);
    else
      add_dro_write(adapter, second_bank, data->offset, at[length - 2], at[length - 1]);
    if (adapter)
      adapter->log->ticks = ticks;
    data->offset += length;
  }
  return ticks;
}

// The reading that comes nearest to the stated length, if one is within a hundredth of it.
// Otherwise, and among equals, the likeliest.
static dro_reading choose_dro_reading(kt_reader data, int64_t stated_ticks) {
  enum { FEWEST_IN_A_DUMP = 6 };
  kt_reader trial = data;
  bool looks_dumped = read_dro_dump(&trial, NULL, false) >= FEWEST_IN_A_DUMP;
  dro_reading best = {looks_dumped ? DRO_BANKS : 0, DRO_IF_ODD_WAIT};
  int64_t least_error = stated_ticks ? stated_ticks / 100 + 1 : 0;
  for (uint32_t i = 0; i < (DRO_BANKS + 1) * DRO_RULES && least_error; i++) {
    dro_reading reading = {looks_dumped ? DRO_BANKS - i / DRO_RULES : i / DRO_RULES, i % DRO_RULES};
    trial = data;
    int64_t excess = read_dro_codes(&trial, reading, NULL) - stated_ticks;
    if (kt_most(excess, -excess) < least_error) {
      least_error = kt_most(excess, -excess);
      best = reading;
    }
  }
  return best;
}

// DOSBox fills in the length as it closes the file, so a capture that was never closed has 0.
static kt_reader read_dro_data(kt_reader *reader, uint64_t length) {
  kt_reader rest = *reader;
  if (length || !kt_reader_left(reader) || kt_opl2_accept(&rest, dro_tags_mark))
    return kt_opl2_read_part(reader, length);
  kt_warn(reader->loader, "the capture was never closed, so all that follows its header is played");
  return kt_opl2_read_part(reader, kt_reader_left(reader));
}

// This and the next return whether the data is whole.
static bool read_dro_0_1(kt_reader *reader, kt_opl3_adapter *adapter) {
  uint32_t ticks = kt_read_little_endian(reader, 4, "the header");
  uint32_t length = kt_read_little_endian(reader, 4, "the header");
  // The hardware type, which cannot be trusted, is one byte in early files and four in later ones.
  kt_read_bytes(reader, 1, "the header");
  if (kt_reader_left(reader) >= 3 && kt_read_little_endian(reader, 3, "the header"))
    reader->offset -= 3;

  bool is_all_there = length <= kt_reader_left(reader);
  kt_reader data = read_dro_data(reader, length);
  read_dro_codes(&data, choose_dro_reading(data, is_all_there ? ticks : 0), adapter);
  return is_all_there && !kt_reader_left(&data);
}

static bool read_dro_2_0(kt_reader *reader, kt_opl3_adapter *adapter) {
  uint64_t pairs = kt_read_little_endian(reader, 4, "the header");
  kt_read_bytes(reader, 5, "the header"); // the length in time, and the hardware type
  if (kt_read_little_endian(reader, 2, "the header"))
    kt_fail(reader->loader, KT_UNSUPPORTED, "byte 21: the format and the compression must be 0");
  uint32_t short_wait = kt_read_little_endian(reader, 1, "the header");
  uint32_t long_wait = kt_read_little_endian(reader, 1, "the header");
  uint32_t map_length = kt_read_little_endian(reader, 1, "the header");
  kt_bytes map = kt_read_bytes(reader, map_length, "the header");

  bool is_all_there = 2 * pairs <= kt_reader_left(reader);
  kt_reader data = read_dro_data(reader, 2 * pairs);
  for (; kt_reader_ok(&data) && kt_reader_left(&data) >= 2; data.offset += 2) {
    uint32_t code = data.data.at[data.offset];
    uint32_t value = data.data.at[data.offset + 1];
    if (code == short_wait || code == long_wait)
      adapter->log->ticks += (value + 1) * (code == short_wait ? 1 : 256);
    else if (code % 128 < map.length)
      add_dro_write(adapter, code >= 128, data.offset, map.at[code % 128], value);
    else
      kt_fail(reader->loader, KT_INVALID, "byte %u: code %u is not in the map of %u registers",
              data.offset, code % 128, map.length);
  }
  return is_all_there;
}

bool kt_opl2_read_dro(kt_reader *reader, kt_opl2_log *log) {
  kt_loader *loader = reader->loader;
  *log = kt_opl2_begin_log(loader, "dro", DRO_TICK_RATE);
  uint32_t version = kt_read_little_endian(reader, 4, "the header");
  if (!kt_reader_ok(reader))
    return false;
  // A version is two small numbers. DOSBox 0.62 wrote none, and has the length in its place.
  if (!version || version & 0xfff0fff0) {
    reader->offset -= 4;
    version = DRO_VERSION_0_1;
  }
  if (version != DRO_VERSION_0_1 && version != DRO_VERSION_2_0)
    return kt_fail(loader, KT_UNSUPPORTED, "byte 8: the DRO version must be 0.1 or 2.0");

  kt_opl3_adapter adapter = {.loader = loader, .log = log};
  if (!(version == DRO_VERSION_0_1 ? read_dro_0_1 : read_dro_2_0)(reader, &adapter))
    kt_opl2_cut_short(reader, log);
  if (adapter.panned_offset)
    kt_warn(loader, "byte %u: an OPL3's stereo is played in mono", adapter.panned_offset);
  if (!kt_reader_ok(reader) || !kt_opl2_end_log(loader, log))
    return false;
  if (kt_opl2_accept(reader, dro_tags_mark))
    log->tags[KT_TAG_TITLE] = kt_opl2_read_tag(reader, 1);
  if (kt_opl2_accept(reader, "\x1b"))
    log->tags[KT_TAG_AUTHOR] = kt_opl2_read_tag(reader, 1);
  if (kt_opl2_accept(reader, "\x1c"))
    log->tags[KT_TAG_NOTES] = kt_opl2_read_tag(reader, 1);
  return true;
}
