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
// are 1 byte wide for Latin-1, and 2 for UTF-16. If the block is too small, kt_opl2_fits tells.
kt_bytes kt_opl2_read_tag(kt_reader *reader, uint32_t unit_bytes);

// Writes UTF-8 as UTF-16, with a zero after it.
void kt_opl2_put_utf16(kt_writer *out, kt_bytes text);

void kt_opl2_put_little_endian(kt_writer *out, uint32_t value, uint32_t length);

static inline bool kt_opl2_fits(const kt_loader *loader) { return loader->used <= loader->size; }

#endif
