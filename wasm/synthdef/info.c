// What a file holds, as JSON:
//
//   {"version", "defs": [{"name", "defaults": [a value for each slot], "names": [[name, slot]],
//                         "variants": [[name, a value for each slot]], "units": [the UGen of
//                         each], "end": the offset of the byte after it}]}

#include "synthdef/file.h"
#include "synthdef/numbers.h"
#include "synthdef/synthdef.h"

// With the fewest digits that give the same float back.
static void print_json_float(kt_writer *out, float value) {
  double magnitude = __builtin_fabs(value);
  if (!(magnitude > 0 && magnitude < KT_INFINITY)) {
    kt_print(out, "%s",
             value == 0         ? "0"
             : kt_is_nan(value) ? "null"
             : value < 0        ? "-1e999"
                                : "1e999");
    return;
  }
  for (int exponent = (int)(kt_log2(magnitude) * 0.30103) + 1;; exponent--) {
    double scale = kt_pow(10, exponent);
    double digits = __builtin_rint(value / scale);
    if (__builtin_fabs(digits) >= 1e9 ||
        (__builtin_fabs(digits * scale) < 3.4028235e38 && (float)(digits * scale) == value)) {
      kt_print(out, exponent ? "%llde%d" : "%lld", (long long)digits, exponent);
      return;
    }
  }
}

static void print_comma_before(kt_writer *out, uint32_t index) {
  if (index)
    kt_put(out, ',');
}

static void print_def(kt_writer *out, kt_def def, uint32_t end) {
  kt_print(out, "{\"name\":");
  kt_print_json_string(out, def.name);
  kt_print(out, ",\"defaults\":[");
  for (uint32_t i = 0; i < def.control_count; i++) {
    print_comma_before(out, i);
    print_json_float(out, kt_control_value(&def, def.defaults, i));
  }
  kt_print(out, "],\"names\":[");
  kt_control_name control = {0};
  for (uint32_t i = 0; kt_next_control_name(&def, &control); i++) {
    print_comma_before(out, i);
    kt_put(out, '[');
    kt_print_json_string(out, control.name);
    kt_print(out, ",%u]", control.slot);
  }
  kt_print(out, "],\"variants\":[");
  for (uint32_t i = 0; i < def.variant_count; i++) {
    kt_variant variant = kt_next_variant(&def, &def.variants);
    print_comma_before(out, i);
    kt_put(out, '[');
    kt_print_json_string(out, variant.name);
    for (uint32_t slot = 0; slot < def.control_count; slot++) {
      kt_put(out, ',');
      print_json_float(out, kt_control_value(&def, variant.values, slot));
    }
    kt_put(out, ']');
  }
  kt_print(out, "],\"units\":[");
  for (uint32_t i = 0; i < def.unit_count; i++) {
    print_comma_before(out, i);
    kt_print_json_string(out, kt_next_unit_record(&def, &def.units).name);
  }
  kt_print(out, "],\"end\":%u}", end);
}

bool kt_synthdef_convert(kt_loader *loader, kt_bytes data, uint32_t format, kt_writer *out) {
  kt_def_file file;
  if (format != KT_FORMAT_INFO || !kt_open_def_file(loader, data, &file))
    return false;
  kt_open_output(loader, out);
  kt_print(out, "{\"version\":%u,\"defs\":[", file.version);
  kt_def def;
  for (uint32_t i = 0; i < file.def_count && kt_next_def(&file, &def); i++) {
    print_comma_before(out, i);
    print_def(out, def, file.reader.offset);
  }
  kt_print(out, "]}");
  return kt_reader_ok(&file.reader);
}
