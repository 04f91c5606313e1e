#pragma once

#include <filesystem>
#include <functional>

#include "traceparse/diagnostic.h"

namespace traceparse {

enum class WalkOrder : bool { by_name, any };

/// Calls `on_file` for `path`, or, for a folder, for each regular file below it. Links are followed, and each folder
/// is entered once. WalkOrder::any keeps no list of names, so its memory does not grow with the folder.
void walk_path(const std::filesystem::path& path, WalkOrder order,
               const std::function<void(const std::filesystem::path&)>& on_file,
               const std::function<void(Diagnostic)>& on_diagnostic);

}  // namespace traceparse
