#include "opl2/log.h"

kt_opl2_log kt_opl2_begin_log(kt_loader *loader, const char *format, uint32_t tick_rate) {
  kt_opl2_log log = {.format = format, .tick_rate = tick_rate, .clock_hz = KT_OPL2_CLOCK_HZ};
  log.writes = KT_RESERVE(loader, kt_opl2_write, 0);
  if (log.writes)
    log.capacity = (loader->size - loader->used) / sizeof(kt_opl2_write);
  return log;
}

bool kt_opl2_end_log(kt_loader *loader, kt_opl2_log *log) {
  if (log->ticks > KT_OPL2_MAX_TICKS)
    return kt_refuse(loader, KT_LIMIT, "it lasts longer than the limit of 2^40 ticks");
  return KT_RESERVE(loader, kt_opl2_write, log->count);
}
