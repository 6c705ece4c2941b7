#include "retro/voice.h"

#include <string.h>

#include "core/maths.h"
#include "core/text.h"

void retro_start_voice(retro_voice *voice, const retro_settings *settings, int32_t pitch,
                       int64_t origin, uint32_t line) {
  voice->settings = settings;
  voice->graphs = settings->graphs;
  voice->line = line;
  voice->origin = origin;
  voice->due = 0;
  memcpy(voice->values, settings->values, sizeof voice->values);
  if (pitch != RETRO_INHERITED) {
    voice->graphs &= ~(1U << RETRO_F);
    voice->values[RETRO_F] = pitch;
  }
  for (uint32_t rest = voice->graphs; rest; rest &= rest - 1)
    voice->slots_due[retro_first_of(rest)] = 0;
}

static bool update_slot(retro_voice *voice, retro_grapher *grapher, uint32_t slot, int64_t cycle) {
  const retro_graph *graph = &grapher->graphs[voice->settings->values[slot]];
  const retro_parameter *parameter = retro_parameter_in(slot);
  grapher->readings += 1 + graph->derivations;
  if (grapher->readings > RETRO_MAX_READINGS)
    return kt_fail(grapher->loader, KT_LIMIT,
                   "line %u: at cycle %lld, the graph of line %u takes the script over the limit "
                   "of %d graph readings",
                   voice->line, (long long)cycle, graph->line, RETRO_MAX_READINGS);
  retro_reading reading = retro_read_graph(graph, graph->is_local ? cycle - voice->origin : cycle);
  if (reading.value > parameter->most)
    return kt_fail(
        grapher->loader, KT_INVALID,
        "line %u: at cycle %lld, the graph of line %u makes %s %d, but it must be 0 to %d",
        voice->line, (long long)cycle, graph->line, parameter->name, reading.value,
        parameter->most);
  voice->values[slot] = reading.value;
  voice->slots_due[slot] = cycle + reading.cycles;
  return true;
}

bool retro_update_voice(retro_voice *voice, retro_grapher *grapher, int64_t cycle) {
  voice->due = RETRO_NEVER;
  for (uint32_t rest = voice->graphs; rest; rest &= rest - 1) {
    uint32_t slot = retro_first_of(rest);
    if (voice->slots_due[slot] <= cycle && !update_slot(voice, grapher, slot, cycle))
      return false;
    voice->due = kt_least(voice->due, voice->slots_due[slot]);
  }
  return true;
}
