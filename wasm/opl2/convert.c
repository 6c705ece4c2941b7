#include "opl2/convert.h"

#include "core/engine.h"
#include "opl2/chip.h"
#include "opl2/formats.h"
#include "opl2/ready.h"

static void describe_opl2_log(const kt_opl2_log *log, kt_writer *out) {
  kt_print(out, "{\"format\":\"%s\"", log->format);
  for (int tag = 0; tag < KT_TAG_COUNT; tag++) {
    if (log->tags[tag].length) {
      kt_print(out, ",\"%s\":", kt_opl2_tag_names[tag]);
      kt_print_json_string(out, log->tags[tag]);
    }
  }
  if (log->has_loop)
    kt_print(out, ",\"loopFromSeconds\":%llde-3",
             (long long)kt_opl2_retime(log, log->loop_tick, 1000));
  if (log->volume)
    kt_print(out, ",\"volume\":%de-3", (int)(1000 * kt_opl2_gain(log) + 0.5F));
  bool has_drums = false;
  for (uint64_t i = 0; i < log->count; i++)
    has_drums |= log->writes[i].address == KT_OPL2_DRUMS && log->writes[i].value & KT_OPL2_RHYTHM;
  kt_print(out, ",\"clock\":%u,\"tickRate\":%u,\"writes\":%u,\"rhythm\":%s}", log->clock_hz,
           log->tick_rate, (unsigned)log->count, has_drums ? "true" : "false");
}

bool kt_opl2_convert_log(kt_loader *loader, const kt_opl2_log *log, uint32_t format,
                         kt_writer *out) {
  kt_open_output(loader, out);
  if (format == KT_FORMAT_OPL2)
    return kt_opl2_write_script(loader, log, out);
  if (format == KT_FORMAT_VGM)
    return kt_opl2_write_vgm(loader, log, out);
  if (format == KT_FORMAT_INFO)
    describe_opl2_log(log, out);
  else if (format == KT_FORMAT_READY)
    kt_opl2_write_ready(log, out);
  return format == KT_FORMAT_INFO || format == KT_FORMAT_READY;
}
