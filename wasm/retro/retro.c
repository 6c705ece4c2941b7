#include "retro/retro.h"

#include "opl2/convert.h"
#include "opl2/player.h"
#include "retro/perform.h"

static bool compile_retro(kt_loader *loader, kt_bytes script, retro_score *score,
                          kt_opl2_log *log) {
  return retro_read_script(loader, script, score) && retro_schedule(loader, score) &&
         retro_perform(loader, score, log);
}

kt_producer *kt_retro_open(kt_loader *loader, kt_bytes data) {
  retro_score score;
  kt_opl2_log log;
  return compile_retro(loader, data, &score, &log) ? kt_opl2_play_log(loader, &log) : NULL;
}

bool kt_retro_convert(kt_loader *loader, kt_bytes data, uint32_t format, kt_writer *out) {
  retro_score score;
  kt_opl2_log log;
  if (!compile_retro(loader, data, &score, &log))
    return false;
  if (format != KT_FORMAT_INFO)
    return kt_opl2_convert_log(loader, &log, format, out);
  kt_open_output(loader, out);
  kt_print(out,
           "{\"controlRate\":%u,\"cycles\":%u,\"melodicEvents\":%u,\"rhythmEvents\":%u,"
           "\"instruments\":%u,\"graphs\":%u,\"writes\":%lld}",
           score.rate, score.cycles, score.notes.count, score.hits.count, score.instrument_count,
           score.graph_count, (long long)log.count);
  return true;
}
