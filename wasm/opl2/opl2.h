// The OPL2 engine: the Yamaha YM3812 of the AdLib and Sound Blaster cards.
//
// Formats: hardware scripts, VGM (unzipped), DRO 0.1 and 2.0, and IMF, which does not hold its
// speed and is marked by KT_SET_TICK_RATE. Each becomes a log (log.h). See docs/opl2.md.
//
// Accuracy: bit for bit with Nuked OPL2 Lite, a model drawn from the chip's die, with rhythm mode,
// CSM and the YM3014 converter. One rule is added: a key that goes off and on between two samples
// restarts its note, as it does on hardware, where a sample always passes between two writes.
//
// A log is judged by what it writes, not by its header: what one OPL2 can play is played.
//
// Left out: second chips and what only an OPL3 can do, which are refused; the status byte, timer 2
// and the test bits; and the cards' analogue filters.

#ifndef KT_OPL2_OPL2_H
#define KT_OPL2_OPL2_H

#include "core/engine.h"
#include "song/instrument.h"

kt_producer *kt_opl2_open(kt_loader *loader, kt_bytes data);
bool kt_opl2_convert(kt_loader *loader, kt_bytes data, uint32_t format, kt_writer *out);
kt_instrument *kt_opl2_open_instrument(kt_loader *loader, kt_bytes data, const kt_part *part);

#endif
