/* Comes before every C++ file of a Verilator build, Verilator's own library included. */
#ifndef LCDCOSIM_SIM_RUNTIME_PRELUDE_H
#define LCDCOSIM_SIM_RUNTIME_PRELUDE_H

#include <cstdio>

/* Standard output belongs to the command's reports. */
int shim_print(const char *format, ...) __attribute__((format(printf, 1, 2)));
#define VL_PRINTF shim_print
#undef stdout
#define stdout stderr

#define VL_USER_FINISH
#define VL_USER_STOP
#define VL_USER_FATAL
#define VL_TIME_CONTEXT

#include <verilated.h>
#include <verilated_dpi.h>
#include <verilated_syms.h>

#endif
