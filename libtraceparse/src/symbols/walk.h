// Lists the files in a folder of mappings, libraries or source.
#pragma once

#include <cstdint>
#include <filesystem>
#include <vector>

namespace traceparse {

enum class FileLinks : std::uint8_t { follow, skip };

/// The regular files at any depth, sorted. Links to folders, ".git" and subfolders that cannot be read are skipped.
/// Throws Error if `root` itself cannot be listed.
std::vector<std::filesystem::path> files_under(const std::filesystem::path& root, FileLinks links);

}  // namespace traceparse
