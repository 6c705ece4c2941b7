// Reads a VGM file. Its header often names chips that it never plays, so the commands are gone
// through twice: to see which chip sounds, and then to log that chip's writes.

#include "opl2/vgm.h"
#include "core/maths.h"
#include "core/resampler.h"
#include "opl2/chip.h"
#include "opl2/formats.h"
#include "opl2/opl3.h"

enum { VGM_CLOCK_BITS = (1 << 30) - 1, Y8950_SAMPLE_CONTROL = 0x07, Y8950_PLAY_SAMPLE = 0x80 };

typedef struct {
  uint32_t code;
  uint32_t offset;
  uint32_t address, value; // its first two operands
  uint32_t wait;
  bool is_foreign; // it is for a chip that is no OPL
} vgm_command;

// Commands from the one after the row above up to `last`, as version 1.71 has them.
typedef struct {
  uint8_t last;
  int8_t operand_bytes; // -1 if there are no such commands
  bool is_foreign;
} vgm_command_range;

// clang-format off
static const vgm_command_range vgm_command_ranges[] = {
    {0x00, 0, false}, {0x2f, -1, false}, {0x31, 1, true},   {0x3e, 1, false},  {0x3f, 1, true},
    {0x4e, 2, false}, {0x50, 1, true},   {0x59, 2, true},   {0x5c, 2, false},  {0x5d, 2, true},
    {0x5f, 2, false}, {0x60, -1, false}, {0x61, 2, false},  {0x63, 0, false},  {0x64, 3, false},
    {0x65, -1, false}, {0x66, 0, false}, {0x67, 6, false},  {0x68, 11, false}, {0x6f, -1, false},
    {0x7f, 0, false}, {0x8f, 0, true},   {0x91, 4, true},   {0x92, 5, true},   {0x93, 10, true},
    {0x94, 1, true},  {0x95, 4, true},   {0x9f, -1, false}, {0xa9, 2, true},   {0xac, 2, false},
    {0xad, 2, true},  {0xaf, 2, false},  {0xbf, 2, true},   {0xc8, 3, true},   {0xcf, 3, false},
    {0xd6, 3, true},  {0xdf, 3, false},  {0xe1, 4, true},   {0xff, 4, false},
};
// clang-format on

// A field past the header's end reads as 0.
static uint32_t vgm_field(kt_reader header, uint32_t field) {
  header.offset = field;
  return field + 4 <= header.data.length ? kt_read_little_endian(&header, 4, "the header") : 0;
}

static uint64_t vgm_position(kt_reader header, uint32_t field) {
  uint64_t distance = vgm_field(header, field);
  return distance ? field + distance : 0;
}

static uint32_t vgm_wait_of(const vgm_command *command) {
  uint32_t code = command->code;
  if (code == VGM_WAIT)
    return command->address | command->value << 8;
  if (code == VGM_WAIT_60TH || code == VGM_WAIT_50TH)
    return KT_VGM_TICK_RATE / (code == VGM_WAIT_60TH ? 60 : 50);
  if ((code & 0xf0) == VGM_SHORT_WAIT)
    return code % 16 + 1;
  return (code & 0xf0) == VGM_SAMPLE_AND_WAIT ? code % 16 : 0;
}

// Returns false at the end mark, where the data breaks off, and at a byte that is no command.
static bool read_vgm_command(kt_reader *data, uint32_t version, vgm_command *command) {
  *command = (vgm_command){.offset = data->offset};
  if (!kt_reader_left(data))
    return false;
  const uint8_t *at = data->data.at + data->offset;
  const vgm_command_range *range = vgm_command_ranges;
  while (range->last < *at)
    range++;
  if (range->operand_bytes < 0)
    return kt_fail(data->loader, KT_INVALID, "byte %u: there is no command %02x", data->offset,
                   *at);
  bool was_shorter = version < 0x160 && *at >= 0x40 && *at <= 0x4e;
  uint64_t length = 1 + range->operand_bytes - was_shorter;
  if (*at == VGM_DATA_BLOCK)
    length += vgm_field(*data, data->offset + 3) & INT32_MAX;
  if (length > kt_reader_left(data))
    return false;
  data->offset += length;
  command->code = *at;
  if (length > 2) {
    command->address = at[1];
    command->value = at[2];
  }
  command->wait = vgm_wait_of(command);
  command->is_foreign =
      range->is_foreign ||
      (*at == VGM_WRITE_Y8950 && at[1] == Y8950_SAMPLE_CONTROL && at[2] & Y8950_PLAY_SAMPLE);
  return *at != VGM_STOP;
}

static bool is_vgm_opl(uint32_t code) {
  return (code >= VGM_WRITE_YM3812 && code <= VGM_WRITE_Y8950) || code == VGM_WRITE_YMF262;
}

// The command that writes to the chip which sounds, or else to the first that is written to. 0 if
// the file is refused.
static uint32_t choose_vgm_chip(kt_reader data, uint32_t version) {
  kt_loader *loader = data.loader;
  uint32_t written = 0;
  uint32_t sounding = 0;
  uint32_t foreign_offset = 0;
  for (vgm_command command; read_vgm_command(&data, version, &command);) {
    uint32_t code = command.code;
    if (command.is_foreign && !foreign_offset)
      foreign_offset = command.offset;
    if (is_vgm_opl(code) && !written)
      written = code;
    if (!kt_opl2_presses_key(command.address, command.value))
      continue;
    if (code == VGM_WRITE_YMF262_BANK || code == VGM_WRITE_YMF262_BANK + VGM_SECOND_CHIP)
      return kt_opl2_refuse_chip(loader, command.offset, "an OPL3 (YMF262), with its 18 channels");
    if (is_vgm_opl(code - VGM_SECOND_CHIP) || (is_vgm_opl(code) && sounding && code != sounding))
      return kt_opl2_refuse_chip(loader, command.offset,
                                 code == VGM_WRITE_YMF262 + VGM_SECOND_CHIP
                                     ? "two chips (dual OPL3)"
                                     : "two chips (dual OPL2)");
    if (is_vgm_opl(code))
      sounding = code;
  }
  if (foreign_offset && !sounding)
    return kt_opl2_refuse_chip(loader, foreign_offset, "another chip");
  if (foreign_offset)
    kt_warn(loader, "byte %u: what it writes to another chip is left out", foreign_offset);
  if (!written)
    written = VGM_WRITE_YM3812;
  return sounding ? sounding : written;
}

static bool read_vgm_clock(kt_reader header, uint32_t chip, kt_opl2_log *log) {
  bool is_opl3 = chip == VGM_WRITE_YMF262;
  uint32_t field = is_opl3 ? VGM_YMF262_CLOCK : VGM_YM3812_CLOCK + 4 * (chip - VGM_WRITE_YM3812);
  uint32_t clock_hz = vgm_field(header, field) & VGM_CLOCK_BITS;
  if (!clock_hz) {
    kt_warn(header.loader, "the header has no clock for the chip, so the usual one is taken");
    return true;
  }
  uint32_t divider = is_opl3 ? KT_OPL3_CLOCK_DIVIDER : 1;
  uint32_t least = KT_MIN_RATE * KT_OPL2_CYCLES * divider;
  uint32_t most = KT_MAX_RATE * KT_OPL2_CYCLES * divider;
  log->clock_hz = (clock_hz + divider / 2) / divider;
  return (clock_hz >= least && clock_hz <= most) ||
         kt_fail(header.loader, KT_INVALID, "byte %u: the clock is %u Hz, but must be %u to %u",
                 field, clock_hz, least, most);
}

static int32_t vgm_volume(kt_reader header) {
  int32_t byte = header.data.length > VGM_VOLUME ? header.data.at[VGM_VOLUME] : 0;
  int32_t volume = byte > KT_OPL2_MOST_VOLUME ? byte - 256 : byte;
  return volume == KT_OPL2_LEAST_VOLUME + 1 ? KT_OPL2_LEAST_VOLUME : volume;
}

// Logs the writes of one chip, and returns whether the end mark was reached.
static bool log_vgm_commands(kt_reader header, kt_reader data, uint32_t chip, kt_opl2_log *log) {
  uint32_t version = vgm_field(header, VGM_VERSION);
  uint64_t loop = vgm_position(header, VGM_LOOP);
  kt_opl3_adapter adapter = {.loader = data.loader, .log = log};
  if (chip == VGM_WRITE_YMF262)
    kt_opl3_detect(&adapter);
  vgm_command command;
  for (bool has_more = true; has_more; log->ticks += command.wait) {
    if (data.offset == loop)
      kt_opl2_mark_loop(log);
    has_more = read_vgm_command(&data, version, &command);
    // The YM3526 and the Y8950 have only the sine.
    bool has_register =
        chip == VGM_WRITE_YM3812 || chip == VGM_WRITE_YMF262 || command.address < KT_OPL2_WAVE;
    if (command.code == chip && has_register)
      kt_opl3_write(&adapter, command.offset, command.address, command.value);
    else if (command.code == VGM_WRITE_YMF262_BANK && chip == VGM_WRITE_YMF262)
      kt_opl3_write_second_bank(&adapter, command.offset, command.address, command.value);
  }
  if (adapter.panned_offset)
    kt_opl2_refuse_chip(data.loader, adapter.panned_offset, "an OPL3 (YMF262), with its stereo");
  return command.code == VGM_STOP;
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
  uint32_t version = vgm_field(*reader, VGM_VERSION);
  uint64_t start = version < 0x150 ? 0 : vgm_position(*reader, VGM_DATA);
  reader->offset = 0;
  uint32_t length = start ? kt_least((int64_t)start, UINT32_MAX) : VGM_SHORTEST_HEADER;
  kt_reader header = {loader, kt_read_bytes(reader, length, "the header"), 0};

  // Without an end mark, the commands stop where the tags start.
  uint64_t tags = vgm_position(header, VGM_TAGS);
  kt_reader data = *reader;
  reader->offset = kt_least((int64_t)tags, reader->data.length);
  if (tags >= data.offset && kt_opl2_accept(reader, "Gd3 "))
    data.data.length = tags;

  uint32_t chip = choose_vgm_chip(data, version);
  *log = kt_opl2_begin_log(loader, "vgm", KT_VGM_TICK_RATE);
  log->volume = vgm_volume(header);
  if (!kt_reader_ok(reader) || !read_vgm_clock(header, chip, log))
    return false;
  bool is_whole = log_vgm_commands(header, data, chip, log);
  if (!is_whole)
    kt_opl2_cut_short(&data, log);
  if (!kt_reader_ok(reader) || !kt_opl2_end_log(loader, log))
    return false;
  if (is_whole && vgm_position(header, VGM_LOOP) && !log->has_loop)
    kt_warn(loader, "the loop point is not at a command, so it is left out");
  if (tags && (is_whole || tags < reader->data.length))
    read_vgm_tags(reader, tags, log);
  return true;
}
