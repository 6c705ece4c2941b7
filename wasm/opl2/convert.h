#ifndef KT_OPL2_CONVERT_H
#define KT_OPL2_CONVERT_H

#include "opl2/log.h"

// Writes the log in a kt_format, as an engine's convert does: it calls kt_open_output.
bool kt_opl2_convert_log(kt_loader *loader, const kt_opl2_log *log, uint32_t format,
                         kt_writer *out);

#endif
