/* Saving a file so that it is either whole or as it was. */
#pragma once

#include <stddef.h>

/* Returns 0, or the `errno` of the step that failed. A symbolic link is followed, an old file
 * keeps its permissions, and a device or pipe is written to directly. */
int save_file(const char *path, const char *bytes, size_t size);
