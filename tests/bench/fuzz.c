/* A pattern file either parses or is refused with a reason. */
#include "bench/pattern.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    Pattern pattern;
    PatternError error = {""};
    if (!pattern_parse(bytes, size, &pattern, &error) && !error.text[0])
        abort();
    return 0;
}
