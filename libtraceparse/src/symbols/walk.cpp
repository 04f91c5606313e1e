// Keeps its own list of folders to visit, because recursive_directory_iterator ends the whole walk at the first error.
#include "symbols/walk.h"

#include <algorithm>

#include "traceparse/diagnostic.h"

namespace traceparse {

namespace fs = std::filesystem;

std::vector<fs::path> files_under(const fs::path& root, FileLinks links) {
  std::vector<fs::path> files;
  std::vector<fs::path> folders{root};
  while (!folders.empty()) {
    const fs::path folder = std::move(folders.back());
    folders.pop_back();
    std::error_code error;
    for (fs::directory_iterator entry(folder, error), end; !error && entry != end; entry.increment(error)) {
      std::error_code vanished;
      const bool link = entry->is_symlink(vanished);
      if (entry->is_directory(vanished)) {
        if (!link && entry->path().filename() != ".git") folders.push_back(entry->path());
      } else if (entry->is_regular_file(vanished) && (!link || links == FileLinks::follow)) {
        files.push_back(entry->path());
      }
    }
    if (error && folder == root) throw Error(root.string() + ": " + error.message());
  }
  std::sort(files.begin(), files.end());
  return files;
}

}  // namespace traceparse
