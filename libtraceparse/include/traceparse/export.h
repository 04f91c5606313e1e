// The macro that marks the API. A shared build exports nothing else. Valid C and C++.
#ifndef TRACEPARSE_EXPORT_H
#define TRACEPARSE_EXPORT_H

#if defined(__GNUC__)
#define TRACEPARSE_API __attribute__((visibility("default")))
#else
#define TRACEPARSE_API
#endif

#endif
