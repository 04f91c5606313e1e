// The macros that mark what is API and what is not. A shared build exports nothing else. Valid C and C++.
#ifndef TRACEPARSE_EXPORT_H
#define TRACEPARSE_EXPORT_H

#if defined(__GNUC__)
#define TRACEPARSE_API __attribute__((visibility("default")))
#define TRACEPARSE_PRIVATE __attribute__((visibility("hidden")))
#else
#define TRACEPARSE_API
#define TRACEPARSE_PRIVATE
#endif

#endif
