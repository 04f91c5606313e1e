#include "input/folder_walk.h"

#include <algorithm>
#include <set>
#include <vector>

namespace traceparse {
namespace {

namespace fs = std::filesystem;

struct Walk {
  WalkOrder order;
  const std::function<void(const fs::path&)>& on_file;
  const std::function<void(Diagnostic)>& on_diagnostic;
  std::set<fs::path> entered{};
  bool found = false;

  void report(const fs::path& path, const std::error_code& error) {
    found = true;
    on_diagnostic({Severity::error, "unreadable", "cannot read: " + error.message(), {path.string(), "", 0}});
  }

  void visit_file(const fs::path& path) {
    found = true;
    on_file(path);
  }

  // Subfolders are always taken by name, so that which of two links to one folder names its files is not left to
  // chance.
  void enter(const fs::path& folder) {
    std::error_code error;
    const fs::path real = fs::canonical(folder, error);
    if (!error && !entered.insert(real).second) return;
    std::vector<std::string> files;
    std::vector<fs::path> folders;
    for (fs::directory_iterator entry(folder, error); !error && entry != fs::directory_iterator();
         entry.increment(error)) {
      // Pipes and devices could block for ever, and a link that leads nowhere holds nothing.
      std::error_code ignored;
      if (entry->is_directory(ignored)) {
        folders.push_back(entry->path());
      } else if (entry->is_regular_file(ignored) && order == WalkOrder::any) {
        visit_file(entry->path());
      } else if (entry->is_regular_file(ignored)) {
        files.push_back(entry->path().filename().string());
      }
    }
    if (error) report(folder, error);
    std::sort(files.begin(), files.end());
    for (const std::string& name : files) visit_file(folder / name);
    std::sort(folders.begin(), folders.end());
    for (const fs::path& subfolder : folders) enter(subfolder);
  }
};

}  // namespace

void walk_path(const fs::path& path, WalkOrder order, const std::function<void(const fs::path&)>& on_file,
               const std::function<void(Diagnostic)>& on_diagnostic) {
  std::error_code ignored;
  if (path.native() == "-" || !fs::is_directory(path, ignored)) {
    on_file(path);
    return;
  }
  Walk walk{order, on_file, on_diagnostic};
  walk.enter(path);
  if (!walk.found)
    on_diagnostic({Severity::warning, "empty-folder", "the folder has no files", {path.string(), "", 0}});
}

}  // namespace traceparse
