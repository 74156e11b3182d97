/* The public functions that we implement, numbered in the order of their names. Any thread may call it. */
#pragma once

typedef void (*GlProc)(void);

extern const int function_count;
const char *function_name(int function);
GlProc function_address(int function);

/* NULL for a function that we lack. */
GlProc function_find(const char *name);
