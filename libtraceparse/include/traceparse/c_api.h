/* The C interface, for back ends in other languages: bytes or a path in, the JSON of `anrtrace analyze` out.
 *
 * No exception crosses it. Strings that it returns through a `char**` are NUL-terminated, and the caller's to pass to
 * traceparse_free. Any number of threads may analyse at once, also with the same options, as long as none changes them.
 */
#ifndef TRACEPARSE_C_API_H
#define TRACEPARSE_C_API_H

#include <stddef.h>

#include "traceparse/export.h"

#ifdef __cplusplus
extern "C" {
#endif

/* The first three equal the command's exit statuses. */
enum {
  TRACEPARSE_OK = 0,
  TRACEPARSE_BAD_ARGUMENT = 2, /* A null pointer, or an option that cannot be used. */
  TRACEPARSE_BAD_INPUT = 3, /* Something was unreadable, or there was no ANR. Read and free the JSON as for OK: it says
                               why, and has all that could be read. */
  TRACEPARSE_FAILED = 4     /* Out of memory, or a fault in the library. */
};

typedef struct traceparse_options traceparse_options;

/* "major.minor.patch". Do not free it. */
TRACEPARSE_API const char* traceparse_version(void);

/* Null if memory runs out. */
TRACEPARSE_API traceparse_options* traceparse_options_new(void);
TRACEPARSE_API void traceparse_options_free(traceparse_options* options);

/* `name` is a flag of `anrtrace analyze` without its dashes: "rules", "app-package", "limit", "mapping", "symbols",
 * "source-root" or, after that, "revision". Setting "mapping", "source-root" or "revision" again replaces it; the
 * others add. Files are loaded here, once. On failure `*error`, if `error` is not null, says why; otherwise it is set
 * to null. */
TRACEPARSE_API int traceparse_options_set(traceparse_options* options, const char* name, const char* value,
                                          char** error);

/* A file, folder or archive. `options` may be null. `*json` is null unless the result is OK or BAD_INPUT. */
TRACEPARSE_API int traceparse_analyze_path(const char* path, const traceparse_options* options, char** json);

/* The same for the content of a file. */
TRACEPARSE_API int traceparse_analyze_bytes(const void* bytes, size_t size, const traceparse_options* options,
                                            char** json);

/* This and traceparse_options_free accept null. */
TRACEPARSE_API void traceparse_free(char* text);

#ifdef __cplusplus
}
#endif

#endif
