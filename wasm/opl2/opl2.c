#include "opl2/opl2.h"

#include "opl2/chip.h"
#include "opl2/convert.h"
#include "opl2/formats.h"
#include "opl2/player.h"
#include "opl2/ready.h"

// In CSM mode the timer presses the keys.
static bool opl2_log_has_notes(const kt_opl2_log *log) {
  for (const kt_opl2_write *write = log->writes; write < log->writes + log->count; write++) {
    if (kt_opl2_presses_key(write->address, write->value) ||
        (write->address == KT_OPL2_MODE && write->value & KT_OPL2_CSM))
      return true;
  }
  return false;
}

static bool read_opl2_format(kt_reader *reader, kt_opl2_log *log) {
  if (kt_setting(reader->loader, KT_SET_TICK_RATE, 0) != 0)
    return kt_opl2_read_imf(reader, log);
  if (kt_opl2_accept(reader, "Vgm "))
    return kt_opl2_read_vgm(reader, log);
  if (kt_opl2_accept(reader, "DBRAWOPL"))
    return kt_opl2_read_dro(reader, log);
  if (kt_opl2_accept(reader, "OPL2") || kt_opl2_accept(reader, "\xef\xbb\xbfOPL2"))
    return kt_opl2_read_script(reader, log);
  kt_refuse(reader->loader, KT_INVALID, "it must start with \"OPL2\", \"Vgm \" or \"DBRAWOPL\"");
  return false;
}

static bool read_opl2_log(kt_loader *loader, kt_bytes data, kt_opl2_log *log) {
  if (!read_opl2_format(&(kt_reader){loader, data, 0}, log) || !kt_opl2_fits(loader))
    return false;
  if (log->has_loop && log->loop_tick == log->ticks) {
    kt_warn(loader, "the loop point is at the very end, so it is left out");
    log->has_loop = false;
    log->loop_tick = 0;
    log->loop_write = 0;
  }
  if (!opl2_log_has_notes(log))
    kt_warn(loader, "it never presses a key, so it is silent");
  return true;
}

kt_producer *kt_opl2_open(kt_loader *loader, kt_bytes data) {
  kt_opl2_log log;
  bool is_read = kt_opl2_read_ready(data, &log) || read_opl2_log(loader, data, &log);
  return is_read ? kt_opl2_play_log(loader, &log) : NULL;
}

bool kt_opl2_convert(kt_loader *loader, kt_bytes data, uint32_t format, kt_writer *out) {
  kt_opl2_log log;
  return read_opl2_log(loader, data, &log) && kt_opl2_convert_log(loader, &log, format, out);
}
