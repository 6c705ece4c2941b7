// A log as it lies in memory (KT_FORMAT_READY). It opens in no time however long it is, since its
// writes are played where they are, and the player is safe whatever they hold.

#ifndef KT_OPL2_READY_H
#define KT_OPL2_READY_H

#include "opl2/log.h"

void kt_opl2_write_ready(const kt_opl2_log *log, kt_writer *out);

// Returns false, and refuses nothing, if the data is no such log.
bool kt_opl2_read_ready(kt_bytes data, kt_opl2_log *log);

#endif
