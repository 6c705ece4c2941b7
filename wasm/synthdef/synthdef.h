// SuperCollider SynthDefs: graphs of unit generators (UGens), as sclang compiles them.
//
// The file is big-endian. A name is a length byte and its bytes; W is 16 bits in versions 0 and 1,
// and 32 bits after.
//
//   file     "SCgf", int32 version, int16 count, defs
//   def      name; W count, float constants; W count, float control defaults; W count, pairs of a
//            name and its W slot; W count, units; from version 1: int16 count, variants
//   unit     name, int8 rate, W inputs, W outputs, int16 special index, pairs of a W producer (a
//   unit,
//            or -1 for a constant) and a W index, an int8 rate for each output
//   variant  name, a float for each control
//
// Version 3 puts an int32 size before each def and 16 bytes of block size and resampling after it.
//
// The goal is the sound of scsynth 3.13 at 44,100 Hz in blocks of 64, with 2 outputs and 2 inputs:
// within 40 dB where a def is deterministic, and alike in spectrum where it is random. There is no
// server: no groups, and no buses between voices. table.c lists the UGens.
//
// file.c reads a file, graph.c checks a def and lays it out, and voice.c runs it. unit.h tells how
// to add a UGen.

#ifndef KT_SYNTHDEF_SYNTHDEF_H
#define KT_SYNTHDEF_SYNTHDEF_H

#include "core/engine.h"
#include "song/instrument.h"

kt_producer *kt_synthdef_open(kt_loader *loader, kt_bytes data);
bool kt_synthdef_convert(kt_loader *loader, kt_bytes data, uint32_t format, kt_writer *out);
kt_instrument *kt_synthdef_open_instrument(kt_loader *loader, kt_bytes data, const kt_part *part);
kt_effect *kt_synthdef_open_effect(kt_loader *loader, kt_bytes data);

#endif
