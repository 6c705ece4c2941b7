// VGM files: a header, commands at 44,100 ticks a second, and tags (GD3).

#include "core/maths.h"
#include "core/resampler.h"
#include "opl2/chip.h"
#include "opl2/formats.h"

// The header's fields. One that holds a position counts it from the field itself.
enum {
  VGM_END = 0x04,
  VGM_VERSION = 0x08,
  VGM_TAGS = 0x14,
  VGM_TICKS = 0x18,
  VGM_LOOP = 0x1c,
  VGM_LOOP_TICKS = 0x20,
  VGM_DATA = 0x34,
  VGM_SHORTEST_HEADER = 0x40,
  VGM_YM3812_CLOCK = 0x50,
  VGM_YM3526_CLOCK = 0x54,
  VGM_YMF262_CLOCK = 0x5c,
  VGM_WRITTEN_HEADER = 0x80,
};

enum {
  VGM_WRITE_YM3812 = 0x5a,
  VGM_WRITE_YM3526 = 0x5b,
  VGM_WRITE_YMF262 = 0x5e, // and 5F
  VGM_WAIT = 0x61,
  VGM_WAIT_60TH = 0x62,
  VGM_WAIT_50TH = 0x63,
  VGM_STOP = 0x66,
  VGM_SHORT_WAIT = 0x70,   // to 7F
  VGM_WRITE_SECOND = 0xaa, // and AB
};

enum { VGM_DUAL_CHIP = 1 << 30, VGM_LONGEST_SHORT_WAIT = 16, VGM_LONGEST_WAIT = 0xffff };

// A field past the header's end reads as 0.
static uint32_t vgm_field(kt_reader header, uint32_t field) {
  header.offset = field;
  return field + 4 <= header.data.length ? kt_read_little_endian(&header, 4, "the header") : 0;
}

static uint64_t vgm_position(kt_reader header, uint32_t field) {
  uint64_t distance = vgm_field(header, field);
  return distance ? field + distance : 0;
}

static bool refuse_vgm_chip(kt_loader *loader, uint32_t offset, const char *chip) {
  return kt_fail(loader, KT_UNSUPPORTED, "byte %u: it is for %s, and only one OPL2 can be played",
                 offset, chip);
}

static const char vgm_opl3[] = "an OPL3 (YMF262)";
static const char vgm_dual_chip[] = "two chips (dual OPL2)";
static const char vgm_other_chip[] = "another chip";

static bool read_vgm_clock(kt_reader header, kt_opl2_log *log) {
  uint32_t opl2 = vgm_field(header, VGM_YM3812_CLOCK);
  uint32_t opl = vgm_field(header, VGM_YM3526_CLOCK);
  uint32_t field = opl ? VGM_YM3526_CLOCK : VGM_YM3812_CLOCK;
  if (vgm_field(header, VGM_YMF262_CLOCK))
    return refuse_vgm_chip(header.loader, VGM_YMF262_CLOCK, vgm_opl3);
  if ((opl2 | opl) & VGM_DUAL_CHIP || (opl2 && opl))
    return refuse_vgm_chip(header.loader, field, vgm_dual_chip);
  if (!opl2 && !opl)
    return refuse_vgm_chip(header.loader, field, vgm_other_chip);
  log->clock_hz = (opl2 | opl) % VGM_DUAL_CHIP;
  uint32_t least = KT_MIN_RATE * KT_OPL2_CYCLES;
  uint32_t most = KT_MAX_RATE * KT_OPL2_CYCLES;
  return (log->clock_hz >= least && log->clock_hz <= most) ||
         kt_fail(header.loader, KT_INVALID, "byte %u: the clock is %u Hz, but must be %u to %u",
                 field, log->clock_hz, least, most);
}

static bool read_vgm_commands(kt_reader *reader, uint64_t loop, kt_opl2_log *log) {
  const char *field = "the commands";
  while (kt_reader_ok(reader)) {
    uint32_t offset = reader->offset;
    if (offset == loop)
      kt_opl2_mark_loop(log);
    uint32_t command = kt_read_little_endian(reader, 1, field);
    if (command == VGM_WRITE_YM3812 || command == VGM_WRITE_YM3526) {
      uint32_t write = kt_read_big_endian(reader, 2, field);
      // The YM3526 is a YM3812 that has only the sine.
      if (command == VGM_WRITE_YM3812 || write >> 8 < KT_OPL2_WAVE)
        kt_opl2_log_write(log, write >> 8, write);
    } else if (command == VGM_WAIT) {
      log->ticks += kt_read_little_endian(reader, 2, field);
    } else if (command == VGM_WAIT_60TH || command == VGM_WAIT_50TH) {
      log->ticks += KT_VGM_TICK_RATE / (command == VGM_WAIT_60TH ? 60 : 50);
    } else if ((command & 0xf0) == VGM_SHORT_WAIT) {
      log->ticks += command - VGM_SHORT_WAIT + 1;
    } else if (command == VGM_STOP) {
      return true;
    } else if ((command & ~1U) == VGM_WRITE_YMF262) {
      refuse_vgm_chip(reader->loader, offset, vgm_opl3);
    } else {
      bool is_second = (command & ~1U) == VGM_WRITE_SECOND;
      refuse_vgm_chip(reader->loader, offset, is_second ? vgm_dual_chip : vgm_other_chip);
    }
  }
  return false;
}

static void read_vgm_tags(kt_reader *reader, uint64_t position, kt_opl2_log *log) {
  reader->offset = kt_least((int64_t)position, reader->data.length);
  if (!kt_opl2_accept(reader, "Gd3 ") || kt_reader_left(reader) < 8) {
    kt_warn(reader->loader, "the tags are not where the header says, so they are left out");
    return;
  }
  reader->offset += 8; // their version and length
  for (int tag = 0; tag < KT_TAG_COUNT; tag++)
    log->tags[tag] = kt_opl2_read_tag(reader, 2);
}

bool kt_opl2_read_vgm(kt_reader *reader, kt_opl2_log *log) {
  kt_loader *loader = reader->loader;
  uint64_t start = vgm_field(*reader, VGM_VERSION) < 0x150 ? 0 : vgm_position(*reader, VGM_DATA);
  reader->offset = 0;
  uint32_t length = start ? kt_least((int64_t)start, UINT32_MAX) : VGM_SHORTEST_HEADER;
  kt_reader header = {loader, kt_read_bytes(reader, length, "the header"), 0};
  uint64_t loop = vgm_position(header, VGM_LOOP);
  uint64_t tags = vgm_position(header, VGM_TAGS);

  *log = kt_opl2_begin_log(loader, "vgm", KT_VGM_TICK_RATE);
  if (!read_vgm_clock(header, log) || !read_vgm_commands(reader, loop, log) ||
      !kt_opl2_end_log(loader, log))
    return false;
  if (loop && !log->has_loop)
    kt_warn(loader, "the loop point is not at a command, so it is left out");
  if (tags)
    read_vgm_tags(reader, tags, log);
  return true;
}

static void set_vgm_field(const kt_writer *out, uint64_t field, uint32_t value) {
  kt_writer at_field = {out->at, out->capacity, field};
  kt_opl2_put_little_endian(&at_field, value, 4);
}

static void point_vgm_field_here(const kt_writer *out, uint32_t field) {
  set_vgm_field(out, field, out->length - field);
}

static void vgm_wait_until(kt_writer *out, int64_t *now, const kt_opl2_log *log, int64_t log_tick) {
  for (int64_t tick = kt_opl2_retime(log, log_tick, KT_VGM_TICK_RATE); *now < tick;) {
    uint32_t wait = kt_least(tick - *now, VGM_LONGEST_WAIT);
    if (wait <= VGM_LONGEST_SHORT_WAIT)
      kt_put(out, VGM_SHORT_WAIT + wait - 1);
    else if (wait == KT_VGM_TICK_RATE / 60)
      kt_put(out, VGM_WAIT_60TH);
    else
      kt_opl2_put_little_endian(out, VGM_WAIT | wait << 8, 3);
    *now += wait;
  }
}

static void write_vgm_tags(const kt_opl2_log *log, kt_writer *out) {
  uint32_t any = 0;
  for (int tag = 0; tag < KT_TAG_COUNT; tag++)
    any |= log->tags[tag].length;
  if (!any)
    return;
  point_vgm_field_here(out, VGM_TAGS);
  kt_print(out, "Gd3 ");
  kt_opl2_put_little_endian(out, 0x100, 8); // their version, and room for their length
  uint64_t start = out->length;
  for (int tag = 0; tag < KT_TAG_COUNT; tag++)
    kt_opl2_put_utf16(out, log->tags[tag]);
  set_vgm_field(out, start - 4, out->length - start);
}

bool kt_opl2_write_vgm(kt_loader *loader, const kt_opl2_log *log, kt_writer *out) {
  int64_t ticks = kt_opl2_retime(log, log->ticks, KT_VGM_TICK_RATE);
  if (ticks > UINT32_MAX)
    return kt_refuse(loader, KT_LIMIT, "it lasts longer than a VGM file's limit of 27 hours");
  kt_print(out, "Vgm ");
  kt_opl2_put_little_endian(out, 0, VGM_WRITTEN_HEADER - 4);
  set_vgm_field(out, VGM_VERSION, 0x151);
  set_vgm_field(out, VGM_TICKS, ticks);
  set_vgm_field(out, VGM_YM3812_CLOCK, log->clock_hz);
  point_vgm_field_here(out, VGM_DATA);

  int64_t now = 0;
  for (uint64_t i = 0; i <= log->count; i++) {
    if (log->has_loop && i == log->loop_write) {
      vgm_wait_until(out, &now, log, log->loop_tick);
      point_vgm_field_here(out, VGM_LOOP);
      set_vgm_field(out, VGM_LOOP_TICKS, ticks - now);
    }
    if (i == log->count)
      break;
    kt_opl2_write write = log->writes[i];
    vgm_wait_until(out, &now, log, write.tick);
    uint32_t operands = (uint32_t)write.address | (uint32_t)write.value << 8;
    kt_opl2_put_little_endian(out, VGM_WRITE_YM3812 | operands << 8, 3);
  }
  vgm_wait_until(out, &now, log, log->ticks);
  kt_put(out, VGM_STOP);
  write_vgm_tags(log, out);
  point_vgm_field_here(out, VGM_END);
  return true;
}
