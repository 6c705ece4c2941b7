#include "core/maths.h"
#include "opl2/formats.h"
#include "opl2/vgm.h"

enum { VGM_WRITTEN_HEADER = 0x80, VGM_LONGEST_SHORT_WAIT = 16, VGM_LONGEST_WAIT = 0xffff };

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
  set_vgm_field(out, VGM_VERSION, log->volume ? 0x160 : 0x151);
  set_vgm_field(out, VGM_VOLUME, (uint8_t)kt_most(log->volume, KT_OPL2_LEAST_VOLUME + 1));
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
