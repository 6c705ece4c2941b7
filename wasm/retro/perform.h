// Turns a scheduled score into register writes.

#ifndef KT_RETRO_PERFORM_H
#define KT_RETRO_PERFORM_H

#include "opl2/log.h"
#include "retro/score.h"

bool retro_perform(kt_loader *loader, const retro_score *score, kt_opl2_log *log);

#endif
