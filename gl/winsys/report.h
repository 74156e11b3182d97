/* Says why a window-system call was refused, if TESSERA_DEBUG=errors asks. Any thread may call it. */
#pragma once

__attribute__((format(printf, 2, 3))) void report_refusal(const char *call, const char *format, ...);
