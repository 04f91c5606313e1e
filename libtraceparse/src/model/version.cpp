#include "traceparse/traceparse.h"

namespace traceparse {

std::string_view version() { return TRACEPARSE_VERSION; }

}  // namespace traceparse
