#include "opl2/ready.h"

#include <string.h>

#include "core/resampler.h"
#include "opl2/chip.h"

// No other format of log starts so: read as IMF, it would be a write to no register.
#define READY_LOG_SIGNATURE 0x676F4C746BFFFFFFU

typedef struct {
  uint64_t signature;
  int64_t ticks, loop_tick;
  uint32_t loop_write, tick_rate, clock_hz;
  int32_t volume;
} ready_log_header;

static void put_ready_bytes(kt_writer *out, const void *bytes, uint64_t length) {
  if (length && out->length + length <= out->capacity)
    memcpy(out->at + out->length, bytes, length);
  out->length += length;
}

void kt_opl2_write_ready(const kt_opl2_log *log, kt_writer *out) {
  ready_log_header header = {READY_LOG_SIGNATURE, log->ticks,    log->loop_tick, log->loop_write,
                             log->tick_rate,      log->clock_hz, log->volume};
  put_ready_bytes(out, &header, sizeof header);
  put_ready_bytes(out, log->writes, log->count * sizeof *log->writes);
}

bool kt_opl2_read_ready(kt_bytes data, kt_opl2_log *log) {
  ready_log_header header;
  if (data.length < sizeof header || (uintptr_t)data.at % _Alignof(kt_opl2_write))
    return false;
  memcpy(&header, data.at, sizeof header);
  *log = (kt_opl2_log){.tick_rate = header.tick_rate,
                       .clock_hz = header.clock_hz,
                       .volume = header.volume,
                       .ticks = header.ticks,
                       .writes = (kt_opl2_write *)(data.at + sizeof header),
                       .count = (data.length - sizeof header) / sizeof *log->writes,
                       .loop_tick = header.loop_tick,
                       .loop_write = header.loop_write};
  return header.signature == READY_LOG_SIGNATURE && log->tick_rate && log->tick_rate <= 44100 &&
         log->clock_hz >= KT_MIN_RATE * KT_OPL2_CYCLES &&
         log->clock_hz <= KT_MAX_RATE * KT_OPL2_CYCLES && log->volume >= KT_OPL2_LEAST_VOLUME &&
         log->volume <= KT_OPL2_MOST_VOLUME && log->ticks <= KT_OPL2_MAX_TICKS &&
         log->loop_tick >= 0 && (log->loop_tick < log->ticks || (!log->loop_tick && !log->ticks)) &&
         log->loop_write <= log->count;
}
