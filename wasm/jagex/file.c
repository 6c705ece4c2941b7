#include "jagex/file.h"

#include "core/reader.h"
#include "core/simd.h"
#include "core/text.h"

enum { JAGEX_STORED_HARMONICS = 10, JAGEX_USUAL_RANGE = 1 << 16 };

// Reading a file takes no time, so its helpers are kept small rather than inlined.
#define JAGEX_SMALL static __attribute__((noinline))

typedef struct {
  kt_reader reader;
  bool has_filters;
  uint32_t sensible_curves; // how well the layout has suited the file
} jagex_parser;

static int32_t jagex_read_u16(kt_reader *reader, const char *field) {
  return (int32_t)kt_read_big_endian(reader, 2, field);
}

static uint32_t jagex_peek(const kt_reader *reader) {
  return kt_reader_left(reader) ? reader->data.at[reader->offset] : 0;
}

// A zero byte stands in for what is absent.
JAGEX_SMALL bool jagex_is_present(kt_reader *reader, const char *field) {
  return jagex_peek(reader) || kt_read_big_endian(reader, 1, field);
}

JAGEX_SMALL int32_t jagex_read_short(kt_reader *reader, bool is_signed, const char *field) {
  if (jagex_peek(reader) < 0x80)
    return (int32_t)kt_read_big_endian(reader, 1, field) - (is_signed ? 0x40 : 0);
  return jagex_read_u16(reader, field) - (is_signed ? 0xC000 : 0x8000);
}

JAGEX_SMALL kt_bytes jagex_read_points(kt_reader *reader, const char *field) {
  uint32_t offset = reader->offset;
  uint32_t count = kt_read_big_endian(reader, 1, field);
  if (!count)
    kt_fail(reader->loader, KT_INVALID, "byte %u: there are no points in %s", offset, field);
  return kt_read_bytes(reader, count * JAGEX_POINT_BYTES, field);
}

JAGEX_SMALL void jagex_read_curve(jagex_parser *parser, jagex_curve *curve, const char *field) {
  kt_reader *reader = &parser->reader;
  curve->wave = kt_read_big_endian(reader, 1, field);
  curve->from = (int32_t)kt_read_big_endian(reader, 4, field);
  curve->to = (int32_t)kt_read_big_endian(reader, 4, field);
  parser->sensible_curves += kt_reader_ok(reader) && curve->wave <= JAGEX_NOISE &&
                             (uint32_t)(curve->from | curve->to) < JAGEX_USUAL_RANGE;
  curve->points = jagex_read_points(reader, field);
}

static void jagex_read_filter(kt_reader *reader, jagex_filter_patch *filter) {
  uint32_t offset = reader->offset;
  uint32_t counts = kt_read_big_endian(reader, 1, "the filter");
  if (counts >> 4 > JAGEX_PAIRS || (counts & 15) > JAGEX_PAIRS) {
    kt_fail(reader->loader, KT_INVALID,
            "byte %u: there may be 4 pairs each of zeros and poles, not %u and %u, in the filter",
            offset, counts >> 4, counts & 15);
    return;
  }
  filter->pair_counts[JAGEX_ZEROS] = counts >> 4;
  filter->pair_counts[JAGEX_POLES] = counts & 15;
  filter->gain.from = jagex_read_u16(reader, "the filter's gain");
  filter->gain.to = jagex_read_u16(reader, "the filter's end gain");
  uint32_t flags = kt_read_big_endian(reader, 1, "the filter's flags");

  KT_UNROLL(1)
  for (int is_end = 0; is_end < 2; is_end++) {
    KT_UNROLL(1)
    for (uint32_t i = 0; i < JAGEX_SIDES * JAGEX_PAIRS; i++) {
      uint32_t side = i / JAGEX_PAIRS;
      if (i % JAGEX_PAIRS >= filter->pair_counts[side] || (is_end && !(flags >> i & 1)))
        continue;
      jagex_pair *pair = &filter->pairs[side][i % JAGEX_PAIRS];
      pair->frequency.to = jagex_read_u16(reader, "a filter frequency");
      pair->magnitude.to = jagex_read_u16(reader, "a filter magnitude");
      if (!is_end) {
        pair->frequency.from = pair->frequency.to;
        pair->magnitude.from = pair->magnitude.to;
      }
    }
  }
  if (flags || filter->gain.from != filter->gain.to)
    filter->points = jagex_read_points(reader, "the filter's envelope");
}

static void jagex_read_patch(jagex_parser *parser, jagex_patch *patch) {
  static const char *const names[JAGEX_ENVELOPES] = {
      "the pitch envelope", "the volume envelope", "the vibrato's rate",     "the vibrato's depth",
      "the tremolo's rate", "the tremolo's depth", "the gate's closed time", "the gate's open time",
  };
  kt_reader *reader = &parser->reader;
  for (int first = 0; first < JAGEX_ENVELOPES; first += 2) {
    if (!jagex_is_present(reader, names[first]))
      continue;
    for (int i = first; i < first + 2; i++)
      jagex_read_curve(parser, &patch->curves[i], names[i]);
  }
  for (int i = 0; i < JAGEX_STORED_HARMONICS; i++) {
    jagex_harmonic harmonic = {.volume = jagex_read_short(reader, false, "a harmonic's volume")};
    if (harmonic.volume <= 0)
      break;
    harmonic.offset = jagex_read_short(reader, true, "a harmonic's offset");
    harmonic.delay_ms = jagex_read_short(reader, false, "a harmonic's delay");
    if (i < JAGEX_HARMONICS)
      patch->harmonics[patch->harmonic_count++] = harmonic;
  }
  patch->echo_delay_ms = jagex_read_short(reader, false, "the echo's delay");
  patch->echo_volume = jagex_read_short(reader, false, "the echo's volume");
  patch->duration_ms = jagex_read_u16(reader, "the duration");
  patch->start_ms = jagex_read_u16(reader, "the start");
  if (parser->has_filters && jagex_is_present(reader, "the filter"))
    jagex_read_filter(reader, &patch->filter);
}

static bool jagex_read_layout(jagex_parser *parser, jagex_file *file) {
  kt_reader *reader = &parser->reader;
  *file = (jagex_file){0};
  for (int slot = 0; slot < JAGEX_TONES; slot++) {
    if (jagex_is_present(reader, "the slot"))
      jagex_read_patch(parser, &file->patches[slot]);
    if (!kt_reader_ok(reader)) {
      kt_explain(reader->loader, " of tone %d", slot + 1);
      return false;
    }
  }
  file->loop_begin_ms = jagex_read_u16(reader, "the loop's begin");
  file->loop_end_ms = jagex_read_u16(reader, "the loop's end");
  if (kt_reader_left(reader)) {
    kt_fail(reader->loader, KT_INVALID,
            "byte %u: the file should stop after the loop's end, but has %u bytes in all",
            reader->offset, reader->data.length);
  }
  return kt_reader_ok(reader);
}

bool jagex_read_file(jagex_file *file, kt_loader *loader, kt_bytes data) {
  // Nothing marks the layout: it is the one that uses the file up exactly, the later one first.
  uint32_t sensible_curves[2];
  for (int has_filters = 1; has_filters >= 0; has_filters--) {
    kt_loader trial = {0};
    jagex_parser parser = {{&trial, data, 0}, has_filters, 0};
    if (jagex_read_layout(&parser, file))
      return true;
    sensible_curves[has_filters] = parser.sensible_curves;
  }
  // The wrong layout soon reads nonsense, and would blame a field that is sound.
  jagex_parser likelier = {{loader, data, 0}, sensible_curves[1] >= sensible_curves[0], 0};
  return jagex_read_layout(&likelier, file);
}
