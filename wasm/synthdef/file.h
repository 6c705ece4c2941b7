// Reads .scsyndef files in place. synthdef.h has the layout.

#ifndef KT_SYNTHDEF_FILE_H
#define KT_SYNTHDEF_FILE_H

#include "core/reader.h"

typedef struct {
  kt_reader reader;
  uint32_t version;
  uint32_t def_count;
} kt_def_file;

// One def, all of whose bytes are there. Its lists are readers at their first items.
typedef struct {
  kt_bytes name;
  uint32_t width; // the bytes in a count or an index
  uint32_t constant_count, name_count, unit_count, variant_count;
  uint32_t stored_count;        // of slots in the file
  uint32_t control_count;       // with one more for each of the mouse's UGens that it uses
  uint32_t mouse;               // a bit for each of those
  kt_bytes constants, defaults; // floats
  kt_reader names, units, variants;
  bool reblocked; // it asks for a block size or a rate of its own
} kt_def;

typedef struct {
  kt_bytes name;
  uint32_t slot;
  uint32_t passed, bytes_passed; // of the def's list of names
} kt_control_name;

typedef struct {
  kt_bytes name;
  uint32_t rate, input_count, output_count;
  int16_t special;
  kt_reader inputs; // pairs of indices
} kt_unit_record;

typedef struct {
  kt_bytes name; // without the def's name and the dot
  kt_bytes values;
} kt_variant;

bool kt_open_def_file(kt_loader *loader, kt_bytes data, kt_def_file *file);
bool kt_next_def(kt_def_file *file, kt_def *def);

// Moves on to the next named control, from one that is all zeros. False at the end.
bool kt_next_control_name(const kt_def *def, kt_control_name *control);

// A slot's value among the defaults or in a variant.
float kt_control_value(const kt_def *def, kt_bytes values, uint32_t slot);

// MouseX, MouseY and MouseButton each read a control of their own name. -1 for other UGens.
int32_t kt_mouse_slot(const kt_def *def, kt_bytes ugen);

// Each of these reads one item of a def's list, from a copy of that list's reader.
kt_unit_record kt_next_unit_record(const kt_def *def, kt_reader *units);
kt_variant kt_next_variant(const kt_def *def, kt_reader *variants);
int32_t kt_next_index(const kt_def *def, kt_reader *reader, const char *field);

// A length byte and that many bytes.
kt_bytes kt_read_name(kt_reader *reader, const char *field);
bool kt_same_name(kt_bytes a, kt_bytes b);
float kt_float_at(kt_bytes floats, uint32_t index);

#define KT_TEXT(literal) ((kt_bytes){(const uint8_t *)(literal), sizeof(literal) - 1})

// For "%.*s".
#define KT_NAME(name) (int)(name).length, (const char *)(name).at

#endif
