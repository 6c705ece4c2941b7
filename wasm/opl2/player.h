#ifndef KT_OPL2_PLAYER_H
#define KT_OPL2_PLAYER_H

#include "opl2/log.h"

// A producer that plays the log, KT_SET_LOOPS times. It keeps a copy of *log.
kt_producer *kt_opl2_play_log(kt_loader *loader, const kt_opl2_log *log);

#endif
