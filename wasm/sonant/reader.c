#include "sonant/reader.h"

#include "core/memo.h"

int64_t sonant_lfo_rows(const sonant_patch *patch, double row_frames) {
  if (!patch->lfo_amount || !(patch->lfo_on_pitch || (patch->lfo_on_cutoff && patch->filter)))
    return 0;
  // At one tempo in eight, pl_synth's rounding has the LFO step a frame late in some of its cycles.
  // That matters only if it moves an edge. A row of this number is the likeliest to be late.
  const double row = 0xFFFFF;
  bool is_uneven = row * row_frames * (1 / row_frames) < row;
  bool has_edge = sonant_has_edge(patch->lfo_waveform) ||
                  (patch->lfo_on_pitch && sonant_has_edge(patch->oscillators[0].waveform));
  if ((is_uneven && has_edge) || kt_fraction(patch->lfo_speed))
    return KT_ENDLESS;
  return patch->lfo_speed < 8 ? 256 >> (int)patch->lfo_speed : 1;
}

static void set_sonant_value(sonant_patch *patch, uint32_t number, double value) {
  if (number < sizeof *patch / sizeof value)
    memcpy((uint8_t *)patch + number * sizeof value, &value, sizeof value);
}

sonant_patch sonant_extreme_patch(const sonant_patch *patch, const kt_part *part, bool is_most) {
  sonant_patch extreme = *patch;
  for (const kt_knob *knob = part->knobs; knob < part->knobs + part->knob_count; knob++) {
    double own = 0;
    if (knob->number < sizeof *patch / sizeof own)
      memcpy(&own, (const uint8_t *)patch + knob->number * sizeof own, sizeof own);
    if (is_most ? knob->most > own : knob->least < own)
      set_sonant_value(&extreme, knob->number, is_most ? knob->most : knob->least);
  }
  return extreme;
}

static void name_variant(sonant_reader *reader) {
  if (KT_FULL_CORE)
    reader->variant = kt_memo_key((kt_bytes){(uint8_t *)&reader->patch, sizeof reader->patch}, 0);
}

void sonant_reader_seek(sonant_reader *reader, const sonant_patch *patch, const kt_part *part,
                        int64_t frame) {
  kt_seek_cursor(&reader->cursor, part, frame);
  reader->patch = *patch;
  reader->notes = kt_count_notes(part, KT_ALL_COLUMNS, frame);
  name_variant(reader);
}

static double lfo_row_at(const sonant_reader *reader, int64_t frame) {
  double row_frames = reader->cursor.part->row_frames;
  double cycle = (double)sonant_lfo_rows(&reader->patch, row_frames);
  double row = (double)frame / row_frames;
  // A note that was rounded onto a frame counts as on its row.
  if (KT_FULL_CORE && __builtin_fabs(row - __builtin_rint(row)) * row_frames < 1)
    row = __builtin_rint(row);
  return cycle ? row - __builtin_floor(row / cycle) * cycle : 0;
}

bool sonant_read(sonant_reader *reader, int64_t before, kt_event *event, sonant_key *key) {
  const sonant_patch *patch = &reader->patch;
  if (!kt_next_event(&reader->cursor, before, event))
    return false;
  if (!KT_FULL_CORE || event->type == KT_NOTE_ON) {
    bool has_tone = patch->oscillators[0].volume || patch->oscillators[1].volume;
    *key = (sonant_key){reader->variant, lfo_row_at(reader, event->frame),
                        has_tone ? event->number : 0, patch->noise ? reader->notes % 4 : 0};
    reader->notes++;
  } else if (event->type == KT_CHANGE) {
    set_sonant_value(&reader->patch, event->number, event->value);
    name_variant(reader);
  }
  return true;
}
