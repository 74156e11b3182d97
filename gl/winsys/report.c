#include "gl/winsys/report.h"

#include "core/settings.h"

#include <stdarg.h>
#include <stdio.h>

void report_refusal(const char *call, const char *format, ...)
{
    if (!settings_from_environment().print_errors)
        return;
    char cause[800];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    (void)fprintf(stderr, "tessera: %s: %s\n", call, cause);
}
