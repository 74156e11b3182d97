/* Finding our files from where this program is, so that an installation can be moved. */
#include "tools/tessera/command.h"

#include <libgen.h>
#include <stdlib.h>
#include <sys/auxv.h>

static const char *own_folder(void)
{
    char *path = realpath("/proc/self/exe", NULL);
    if (!path)
        path = realpath((const char *)getauxval(AT_EXECFN), NULL);
    if (!path)
        fail(EXIT_FAILURE, "cannot tell where this program is");
    return dirname(path);
}

const char *locate(const char *in_build_tree, const char *installed)
{
    const char *folder = own_folder();
    const char *path = realpath(installed[0] == '/' ? installed : format_text("%s/%s", folder, installed), NULL);
    return path ? path : realpath(format_text("%s/%s", folder, in_build_tree), NULL);
}

const char *library_folder(void)
{
    const char *core = locate("../lib/libtessera-core.so.0", INSTALLED_LIBRARIES "/libtessera-core.so.0");
    if (!core)
        fail(EXIT_FAILURE, "cannot find the libraries: from %s, they should be in %s", own_folder(),
             INSTALLED_LIBRARIES);
    return dirname((char *)core);
}
