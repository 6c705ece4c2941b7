#include "synthdef/file.h"

#include <string.h>

#include "core/maths.h"
#include "core/text.h"

enum { SCGF = 0x53436766, NEWEST_DEF_VERSION = 3, MOST_CONTROL_SLOTS = 16384 };

kt_bytes kt_read_name(kt_reader *reader, const char *field) {
  return kt_read_bytes(reader, kt_read_big_endian(reader, 1, field), field);
}

bool kt_same_name(kt_bytes a, kt_bytes b) {
  uint32_t same = 0;
  while (same < a.length && same < b.length && a.at[same] == b.at[same])
    same++;
  return same == a.length && same == b.length;
}

float kt_float_at(kt_bytes floats, uint32_t index) {
  const uint8_t *at = floats.at + 4 * index;
  uint32_t bits = (uint32_t)at[0] << 24 | at[1] << 16 | at[2] << 8 | at[3];
  float value;
  memcpy(&value, &bits, sizeof value);
  return value;
}

int32_t kt_next_index(const kt_def *def, kt_reader *reader, const char *field) {
  uint32_t bits = kt_read_big_endian(reader, def->width, field);
  return def->width == 2 ? (int16_t)bits : (int32_t)bits;
}

static uint32_t next_def_count(const kt_def *def, kt_reader *reader, const char *field) {
  uint32_t offset = reader->offset;
  int32_t count = kt_next_index(def, reader, field);
  if (count < 0)
    kt_fail(reader->loader, KT_INVALID, "byte %u: the count of %s is %d", offset, field, count);
  return count < 0 ? 0 : count;
}

static kt_bytes next_def_items(kt_reader *reader, int64_t count, int size, const char *field) {
  return kt_read_bytes(reader, kt_least(count * size, UINT32_MAX), field);
}

enum { MOUSE_BUTTON = 2, MOUSE_CONTROLS };

static kt_bytes mouse_control_name(uint32_t which) {
  const kt_bytes names[] = {KT_TEXT("MouseX"), KT_TEXT("MouseY"), KT_TEXT("MouseButton")};
  return names[which];
}

static uint32_t mouse_bit(kt_bytes ugen) {
  uint32_t bit = 0;
  for (uint32_t which = 0; which < MOUSE_CONTROLS; which++)
    bit |= kt_same_name(ugen, mouse_control_name(which)) << which;
  return bit;
}

int32_t kt_mouse_slot(const kt_def *def, kt_bytes ugen) {
  uint32_t bit = mouse_bit(ugen) & def->mouse;
  return bit ? (int32_t)def->stored_count + __builtin_popcount(def->mouse & (bit - 1)) : -1;
}

float kt_control_value(const kt_def *def, kt_bytes values, uint32_t slot) {
  if (slot < def->stored_count)
    return kt_float_at(values, slot);
  // The pointer rests in the middle of the screen.
  return (int32_t)slot == kt_mouse_slot(def, mouse_control_name(MOUSE_BUTTON)) ? 0 : 0.5F;
}

// As in scsynth, a name for a slot that the def lacks does no harm: it is passed over.
bool kt_next_control_name(const kt_def *def, kt_control_name *control) {
  while (control->passed < def->name_count + MOUSE_CONTROLS) {
    uint32_t index = control->passed++;
    uint32_t end = def->control_count;
    if (index < def->name_count) {
      kt_reader names = def->names;
      names.offset += control->bytes_passed;
      control->name = kt_read_name(&names, "");
      control->slot = kt_next_index(def, &names, "");
      control->bytes_passed = names.offset - def->names.offset;
      end = def->stored_count;
    } else {
      control->name = mouse_control_name(index - def->name_count);
      control->slot = kt_mouse_slot(def, control->name);
    }
    if (control->slot < end)
      return true;
  }
  return false;
}

kt_unit_record kt_next_unit_record(const kt_def *def, kt_reader *units) {
  kt_unit_record unit;
  unit.name = kt_read_name(units, "the units");
  unit.rate = kt_read_big_endian(units, 1, "the units");
  unit.input_count = next_def_count(def, units, "a unit's inputs");
  unit.output_count = next_def_count(def, units, "a unit's outputs");
  unit.special = (int16_t)kt_read_big_endian(units, 2, "the units");
  unit.inputs = *units;
  next_def_items(units, unit.input_count, 2 * def->width, "a unit's inputs");
  next_def_items(units, unit.output_count, 1, "a unit's outputs");
  return unit;
}

kt_variant kt_next_variant(const kt_def *def, kt_reader *variants) {
  kt_bytes name = kt_read_name(variants, "the variants");
  uint32_t dot = def->name.length;
  if (name.length > dot && name.at[dot] == '.')
    name = (kt_bytes){name.at + dot + 1, name.length - dot - 1};
  return (kt_variant){name, next_def_items(variants, def->stored_count, 4, "the variants")};
}

bool kt_open_def_file(kt_loader *loader, kt_bytes data, kt_def_file *file) {
  kt_reader *reader = &file->reader;
  *reader = (kt_reader){loader, data, 0};
  if (kt_read_big_endian(reader, 4, "the header") != SCGF)
    kt_fail(loader, KT_INVALID, "byte 0: a SynthDef file starts with SCgf");
  file->version = kt_read_big_endian(reader, 4, "the header");
  if (file->version > NEWEST_DEF_VERSION) {
    kt_fail(loader, KT_UNSUPPORTED, "byte 4: the file is of version %u; only 0 to 3 are known",
            file->version);
  }
  file->def_count = kt_read_big_endian(reader, 2, "the header");
  if (!file->def_count)
    kt_fail(loader, KT_INVALID, "byte 8: the file holds no defs");
  return kt_reader_ok(reader);
}

// Version 3 ends a def with its block size and its resampling, and says where the next one starts.
static void finish_sized_def(kt_reader *reader, kt_def *def, uint32_t start, uint32_t size) {
  uint32_t block = kt_read_big_endian(reader, 4, "the block size");
  kt_bytes rest = kt_read_bytes(reader, 12, "the resampling");
  float factor = rest.length ? kt_float_at(rest, 1) : 0;
  def->reblocked = (block != 0 && block != 64) || (factor != 0 && factor != 1);
  uint32_t used = reader->offset - start;
  if (size < used)
    kt_fail(reader->loader, KT_INVALID, "byte %u: the def has %u bytes, not %u", start, used, size);
  else
    kt_read_bytes(reader, size - used, "the def");
}

bool kt_next_def(kt_def_file *file, kt_def *def) {
  kt_reader *reader = &file->reader;
  uint32_t start = reader->offset;
  uint32_t size = file->version == 3 ? kt_read_big_endian(reader, 4, "the def's size") : 0;
  *def = (kt_def){.width = file->version < 2 ? 2 : 4};
  def->name = kt_read_name(reader, "the def's name");
  def->constant_count = next_def_count(def, reader, "the constants");
  def->constants = next_def_items(reader, def->constant_count, 4, "the constants");
  def->stored_count = next_def_count(def, reader, "the controls");
  def->defaults = next_def_items(reader, def->stored_count, 4, "the controls");

  def->name_count = next_def_count(def, reader, "the control names");
  def->names = *reader;
  for (uint32_t i = 0; i < def->name_count && kt_reader_ok(reader); i++) {
    kt_read_name(reader, "the control names");
    kt_next_index(def, reader, "the control names");
  }
  if (kt_most(def->stored_count, def->name_count) > MOST_CONTROL_SLOTS)
    kt_fail(reader->loader, KT_LIMIT, "byte %u: the def is over the limit of 16384 controls",
            start);

  def->unit_count = next_def_count(def, reader, "the units");
  def->units = *reader;
  for (uint32_t i = 0; i < def->unit_count && kt_reader_ok(reader); i++)
    def->mouse |= mouse_bit(kt_next_unit_record(def, reader).name);
  def->control_count = def->stored_count + __builtin_popcount(def->mouse);

  def->variant_count = file->version ? kt_read_big_endian(reader, 2, "the variants") : 0;
  def->variants = *reader;
  for (uint32_t i = 0; i < def->variant_count && kt_reader_ok(reader); i++)
    kt_next_variant(def, reader);

  if (file->version == 3)
    finish_sized_def(reader, def, start, size);
  return kt_reader_ok(reader);
}
