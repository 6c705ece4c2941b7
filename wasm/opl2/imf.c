// The music of id Software's games (IMF): records of a register, a value and a wait.
//
// Type 0 is only records. Type 1 has their length in bytes before them, and may have tags after
// them. A third form has a signature and two names, and then a length of 32 bits.

#include "core/maths.h"
#include "opl2/chip.h"
#include "opl2/formats.h"

enum { IMF_RECORD_BYTES = 4, IMF_LENGTH_BYTES = 2, IMF_TRIAL_BYTES = 256, IMF_TAGS_MARK = 0x1a };

// What id's editor, Muse, put after the records.
enum { MUSE_LEAD_BYTES = 2, MUSE_TITLE_BYTES = 16, MUSE_REMARK_BYTES = 64, MUSE_FOOTER_BYTES = 88 };

// Returns the sum of the waits. With no log, the writes are passed over.
static int64_t read_imf_records(kt_reader data, kt_opl2_log *log) {
  int64_t ticks = 0;
  while (kt_reader_left(&data) >= IMF_RECORD_BYTES) {
    uint32_t record = kt_read_little_endian(&data, IMF_RECORD_BYTES, "the data");
    ticks += record >> 16;
    if (log) {
      kt_opl2_log_write(log, record, record >> 8);
      log->ticks = ticks;
    }
  }
  return ticks;
}

// Reads the length of the records, which in type 0 is that of the file.
static uint32_t read_imf_length(kt_reader *reader) {
  kt_reader as_type_0 = *reader;
  uint32_t length = kt_read_little_endian(reader, IMF_LENGTH_BYTES, "the header");
  kt_reader as_type_1 = *reader;
  // A first write can look like a length. But two bytes out of step, writes are read as waits,
  // which makes them far longer.
  int64_t type_0_ticks = read_imf_records(kt_opl2_read_part(&as_type_0, IMF_TRIAL_BYTES), NULL);
  int64_t type_1_ticks = read_imf_records(kt_opl2_read_part(&as_type_1, IMF_TRIAL_BYTES), NULL);
  bool is_out_of_step = type_1_ticks > 16 * type_0_ticks + UINT16_MAX;
  if (!length || length % IMF_RECORD_BYTES || is_out_of_step) {
    reader->offset = 0;
    return reader->data.length;
  }
  // Some writers count the length's own bytes.
  return length == reader->data.length ? length - IMF_LENGTH_BYTES : length;
}

static kt_bytes read_imf_field(kt_reader *reader, uint32_t length) {
  kt_reader field = kt_opl2_read_part(reader, length);
  return kt_opl2_read_tag(&field, 1);
}

static bool has_muse_footer(const kt_reader *reader) {
  const uint8_t *at = reader->data.at + reader->offset;
  uint32_t left = kt_reader_left(reader);
  if (left < MUSE_FOOTER_BYTES || (at[0] == IMF_TAGS_MARK && (at[1] || left > MUSE_FOOTER_BYTES)))
    return false;
  return left == MUSE_FOOTER_BYTES || at[MUSE_FOOTER_BYTES] == IMF_TAGS_MARK;
}

static void read_imf_footer(kt_reader *reader, kt_opl2_log *log) {
  if (has_muse_footer(reader)) {
    kt_reader footer = kt_opl2_read_part(reader, MUSE_FOOTER_BYTES);
    footer.offset += MUSE_LEAD_BYTES;
    log->tags[KT_TAG_TITLE] = read_imf_field(&footer, MUSE_TITLE_BYTES);
    log->tags[KT_TAG_NOTES] = read_imf_field(&footer, MUSE_REMARK_BYTES);
  }
  if (kt_opl2_accept(reader, "\x1a")) {
    log->tags[KT_TAG_TITLE] = kt_opl2_read_tag(reader, 1);
    log->tags[KT_TAG_AUTHOR] = kt_opl2_read_tag(reader, 1);
    log->tags[KT_TAG_NOTES] = kt_opl2_read_tag(reader, 1);
  }
}

bool kt_opl2_read_imf(kt_reader *reader, kt_opl2_log *log) {
  kt_loader *loader = reader->loader;
  double tick_rate = kt_setting(loader, KT_SET_TICK_RATE, 0);
  if (!(tick_rate >= 1 && tick_rate <= KT_VGM_TICK_RATE) || kt_fraction(tick_rate) > 0)
    return kt_refuse(loader, KT_INVALID, "the tick rate must be a whole number, 1 to 44100");
  kt_bytes title = {0};
  kt_bytes game = {0};
  uint32_t length;
  if (kt_opl2_accept(reader, "ADLIB\x01")) {
    title = kt_opl2_read_tag(reader, 1);
    game = kt_opl2_read_tag(reader, 1);
    kt_read_bytes(reader, 1, "the header");
    length = kt_read_little_endian(reader, 4, "the header");
    length = length ? length : kt_reader_left(reader);
  } else {
    length = read_imf_length(reader);
  }
  if (!kt_reader_ok(reader))
    return false;

  *log = kt_opl2_begin_log(loader, "imf", (uint32_t)tick_rate);
  log->tags[KT_TAG_TITLE] = title;
  log->tags[KT_TAG_GAME] = game;
  kt_opl2_log_write(log, KT_OPL2_TEST, KT_OPL2_WAVES_ON); // as the games did when they started
  bool is_whole = length <= kt_reader_left(reader);
  read_imf_records(kt_opl2_read_part(reader, length), log);
  if ((!is_whole && !kt_opl2_cut_short(reader, log)) || !kt_opl2_end_log(loader, log))
    return false;
  read_imf_footer(reader, log);
  return true;
}
