#pragma once

#include <filesystem>
#include <string>

namespace traceparse {

/// The content of a settings file, such as rules or a baseline. Throws Error with the path and the cause.
std::string read_whole_file(const std::filesystem::path& path);

/// "No such file or directory"
std::string errno_text(int error);

}  // namespace traceparse
