// The readers and writers of logs, and what they share.

#ifndef KT_OPL2_FORMATS_H
#define KT_OPL2_FORMATS_H

#include "core/reader.h"
#include "opl2/log.h"

enum { KT_VGM_TICK_RATE = 44100 };

// A reader starts after the file's signature. It begins the log, ends it and fills in its tags.
bool kt_opl2_read_script(kt_reader *reader, kt_opl2_log *log);
bool kt_opl2_read_vgm(kt_reader *reader, kt_opl2_log *log);
bool kt_opl2_read_dro(kt_reader *reader, kt_opl2_log *log);
bool kt_opl2_read_imf(kt_reader *reader, kt_opl2_log *log);

bool kt_opl2_write_script(kt_loader *loader, const kt_opl2_log *log, kt_writer *out);
bool kt_opl2_write_vgm(kt_loader *loader, const kt_opl2_log *log, kt_writer *out);

// Reads past `text` if it comes next.
bool kt_opl2_accept(kt_reader *reader, const char *text);

// The next `length` bytes, or as many as there are, as a reader of their own at the same offsets.
static inline kt_reader kt_opl2_read_part(kt_reader *reader, uint64_t length) {
  uint32_t start = reader->offset;
  reader->offset += kt_least((int64_t)length, kt_reader_left(reader));
  return (kt_reader){reader->loader, {reader->data.at, reader->offset}, start};
}

// Whether a write holds down the key of a channel or of a drum.
bool kt_opl2_presses_key(uint32_t address, uint32_t value);

// For data that has ended too soon: warns if the log has got as far as a wait, and else refuses it.
bool kt_opl2_cut_short(const kt_reader *reader, const kt_opl2_log *log);

// Says that the byte at `offset` needs another chip, and returns false.
bool kt_opl2_refuse_chip(kt_loader *loader, uint32_t offset, const char *chip);

// Makes this point of a log that is being read its loop point.
static inline void kt_opl2_mark_loop(kt_opl2_log *log) {
  log->has_loop = true;
  log->loop_tick = log->ticks;
  log->loop_write = log->count;
}

// A tick at another rate, to the nearest.
static inline int64_t kt_opl2_retime(const kt_opl2_log *log, int64_t tick, uint32_t tick_rate) {
  return (tick * tick_rate + log->tick_rate / 2) / log->tick_rate;
}

// The name of a kt_opl2_tag in `info` and in scripts.
extern const char *const kt_opl2_tag_names[KT_TAG_COUNT];

// Reads a text up to a zero or the end, and returns it as UTF-8 in the loader's memory. Its units
// are 1 byte wide for Windows-1252, and 2 for UTF-16. If the block is too small, kt_opl2_fits
// tells.
kt_bytes kt_opl2_read_tag(kt_reader *reader, uint32_t unit_bytes);

// Writes UTF-8 as UTF-16, with a zero after it.
void kt_opl2_put_utf16(kt_writer *out, kt_bytes text);

void kt_opl2_put_little_endian(kt_writer *out, uint32_t value, uint32_t length);

static inline bool kt_opl2_fits(const kt_loader *loader) { return loader->used <= loader->size; }

#endif
