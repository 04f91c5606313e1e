#pragma once

#include <string_view>

#include "traceparse/parser.h"

namespace traceparse {

/// Parses each string of a JSON document that holds a trace, with the reason from any string beside it.
/// Returns false if the JSON is invalid and gave no trace. Throws InputError past a limit.
bool parse_json_event(std::string_view json, const Source& source, const ReadHandler& handler, const Limits& limits);

}  // namespace traceparse
