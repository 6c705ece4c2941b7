// Retro, a compiler of scores for the OPL2. A script (docs/retro.md) is a stack program that
// defines instruments, graphs and events, and it becomes a log of register writes (opl2/log.h).
//
// The goal is the exact state of the registers in every cycle, in time that grows with the events
// and the changes of their graphs, and not with the cycles.
//
//   lexer.c, script.c, operations.c   run the script, which leaves a score
//   schedule.c                        finds each note a group of channels
//   graph.c, voice.c                  give the parameters' values at a cycle
//   registers.c, perform.c            pick the channels and write the registers

#ifndef KT_RETRO_RETRO_H
#define KT_RETRO_RETRO_H

#include "core/engine.h"

kt_producer *kt_retro_open(kt_loader *loader, kt_bytes data);
bool kt_retro_convert(kt_loader *loader, kt_bytes data, uint32_t format, kt_writer *out);

#endif
