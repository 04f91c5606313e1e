// What the text of a frame alone tells about where its code came from.
#pragma once

#include <string_view>

#include "traceparse/model.h"

namespace traceparse {

/// Whether this is a Java method, as an `at` line or inside a native backtrace, that can be in the app's own dex files.
bool may_be_app_method(const Frame& frame);

/// Whether the class of a frame has a name of the kind that obfuscators make.
bool looks_obfuscated(const Frame& frame);

/// The id in "r8-map-id-5b46fdc", or empty.
std::string_view map_id(const Frame& frame);

/// "com.acme.Store$Loader" gives "com.acme.Store".
std::string_view outermost_class(std::string_view name);

}  // namespace traceparse
