#include "opl2/opl2.h"

#include "opl2/formats.h"

bool kt_opl2_accept(kt_reader *reader, const char *text) {
  uint32_t offset = reader->offset;
  for (; *text; text++, offset++) {
    if (offset >= reader->data.length || reader->data.at[offset] != (uint8_t)*text)
      return false;
  }
  reader->offset = offset;
  return true;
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
  return true;
}

kt_source *kt_opl2_open(kt_loader *loader, kt_bytes data) {
  kt_opl2_log log;
  return read_opl2_log(loader, data, &log) ? kt_opl2_play_log(loader, &log) : NULL;
}

bool kt_opl2_convert(kt_loader *loader, kt_bytes data, uint32_t format, kt_writer *out) {
  kt_opl2_log log;
  return read_opl2_log(loader, data, &log) && kt_opl2_convert_log(loader, &log, format, out);
}
