// A log is OPL2 music as every format has it: register writes, each at a tick. The readers and the
// Retro compiler make one, and the player and the writers take it.

#ifndef KT_OPL2_LOG_H
#define KT_OPL2_LOG_H

#include "core/maths.h"
#include "core/producer.h"
#include "core/text.h"

enum {
  KT_OPL2_CLOCK_HZ = 3579545, // the usual one
  KT_OPL2_RATE = 49716,       // a sample takes 72 cycles of the clock
};

// A log's volume, as in a VGM file: 32 more is twice the amplitude.
enum { KT_OPL2_LEAST_VOLUME = -64, KT_OPL2_MOST_VOLUME = 192 };

// The most ticks that a log may last.
#define KT_OPL2_MAX_TICKS ((int64_t)1 << 40)

// The tags of a VGM file, in its order. An "original" is the name in its own script.
enum kt_opl2_tag {
  KT_TAG_TITLE,
  KT_TAG_ORIGINAL_TITLE,
  KT_TAG_GAME,
  KT_TAG_ORIGINAL_GAME,
  KT_TAG_SYSTEM,
  KT_TAG_ORIGINAL_SYSTEM,
  KT_TAG_AUTHOR,
  KT_TAG_ORIGINAL_AUTHOR,
  KT_TAG_DATE,
  KT_TAG_LOGGED_BY,
  KT_TAG_NOTES,
  KT_TAG_COUNT,
};

typedef struct {
  uint64_t tick : 48;
  uint64_t address : 8;
  uint64_t value : 8;
} kt_opl2_write;

typedef struct {
  const char *format; // what it was read from, for KT_FORMAT_INFO: "vgm", "retro"
  uint32_t tick_rate; // ticks a second, 1 to 44,100
  uint32_t clock_hz;
  int32_t volume;
  int64_t ticks; // the length; while the log is being made, the tick of the next write

  kt_opl2_write *writes; // in the order in which they are made
  uint64_t count, capacity;

  // A loop runs from here to the end. A log with no loop point repeats from its start.
  bool has_loop;
  int64_t loop_tick;
  uint64_t loop_write;

  kt_bytes tags[KT_TAG_COUNT]; // UTF-8
} kt_opl2_log;

static inline float kt_opl2_gain(const kt_opl2_log *log) {
  return (float)kt_exp2(log->volume / 32.0);
}

// Starts an empty log. Its writes go into the loader's free memory, so nothing else may be taken
// from the loader until kt_opl2_end_log.
kt_opl2_log kt_opl2_begin_log(kt_loader *loader, const char *format, uint32_t tick_rate);

// Adds a write at log->ticks. To wait, add to log->ticks. As with a kt_writer, what does not fit is
// counted but not stored.
static inline void kt_opl2_log_write(kt_opl2_log *log, uint8_t address, uint8_t value) {
  if (log->count < log->capacity)
    log->writes[log->count] = (kt_opl2_write){log->ticks, address, value};
  log->count++;
}

// Takes the memory of the writes. Fails if the block is too small or the log too long.
bool kt_opl2_end_log(kt_loader *loader, kt_opl2_log *log);

#endif
