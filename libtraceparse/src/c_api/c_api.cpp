#include "traceparse/c_api.h"

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <sstream>

#include "traceparse/traceparse.h"

struct traceparse_options {
  traceparse::AnalyzeOptions analyze;
  std::vector<std::filesystem::path> symbol_folders;
  std::string source_root;
};

namespace {

char* copy_of(std::string_view text) {
  auto* const copy = static_cast<char*>(std::malloc(text.size() + 1));
  if (copy != nullptr) copy[text.copy(copy, text.size())] = '\0';
  return copy;
}

// Leaves `options` as they were if it throws.
void set(traceparse_options& options, const std::string& name, const std::string& value) {
  traceparse::AnalyzeOptions& analyze = options.analyze;
  if (name == "rules") {
    analyze.rules = analyze.rules.with_file(value);
  } else if (name == "app-package") {
    analyze.app_packages.push_back(value);
  } else if (name == "limit") {
    traceparse::set_limit(analyze.limits, value);
  } else if (name == "mapping") {
    analyze.mappings = traceparse::Mappings(value);
  } else if (name == "symbols") {
    std::vector<std::filesystem::path> folders = options.symbol_folders;
    folders.emplace_back(value);
    analyze.native_symbols = traceparse::NativeSymbols(folders);
    options.symbol_folders = std::move(folders);
  } else if (name == "source-root") {
    analyze.source_tree = traceparse::SourceTree(value);
    options.source_root = value;
  } else if (name == "revision" && analyze.source_tree) {
    analyze.source_tree = traceparse::SourceTree(options.source_root, value);
  } else {
    throw traceparse::Error(name == "revision" ? "set source-root before revision"
                                               : "there is no option \"" + name + "\"");
  }
}

template <typename Analyze>
int analyze_to_json(bool has_input, const traceparse_options* options, char** json, Analyze analyze) noexcept {
  if (json != nullptr) *json = nullptr;
  if (json == nullptr || !has_input) return TRACEPARSE_BAD_ARGUMENT;
  try {
    const traceparse::Analysis analysis = options != nullptr ? analyze(options->analyze) : analyze({});
    std::ostringstream out;
    out.exceptions(std::ios::badbit);
    traceparse::write_report(out, analysis, traceparse::Format::json);
    *json = copy_of(out.str());
    if (*json == nullptr) return TRACEPARSE_FAILED;
    const auto is_error = [](const traceparse::Diagnostic& each) {
      return each.severity == traceparse::Severity::error;
    };
    const bool bad =
        analysis.incidents.empty() || std::any_of(analysis.diagnostics.begin(), analysis.diagnostics.end(), is_error);
    return bad ? TRACEPARSE_BAD_INPUT : TRACEPARSE_OK;
  } catch (...) {
    return TRACEPARSE_FAILED;
  }
}

}  // namespace

const char* traceparse_version() { return TRACEPARSE_VERSION; }

traceparse_options* traceparse_options_new() {
  try {
    return new traceparse_options();
  } catch (...) {
    return nullptr;
  }
}

void traceparse_options_free(traceparse_options* options) { delete options; }

int traceparse_options_set(traceparse_options* options, const char* name, const char* value, char** error) {
  const auto fail = [error](int status, std::string_view why) {
    if (error != nullptr) *error = copy_of(why);
    return status;
  };
  if (options == nullptr || name == nullptr || value == nullptr)
    return fail(TRACEPARSE_BAD_ARGUMENT, "an argument is null");
  try {
    set(*options, name, value);
  } catch (const traceparse::Error& problem) {
    return fail(TRACEPARSE_BAD_ARGUMENT, problem.what());
  } catch (...) {
    return fail(TRACEPARSE_FAILED, "out of memory, or a fault in the library");
  }
  if (error != nullptr) *error = nullptr;
  return TRACEPARSE_OK;
}

int traceparse_analyze_path(const char* path, const traceparse_options* options, char** json) {
  return analyze_to_json(path != nullptr, options, json, [path](const traceparse::AnalyzeOptions& chosen) {
    return traceparse::analyze_path(path, chosen);
  });
}

int traceparse_analyze_bytes(const void* bytes, size_t size, const traceparse_options* options, char** json) {
  return analyze_to_json(bytes != nullptr || size == 0, options, json, [=](const traceparse::AnalyzeOptions& chosen) {
    return traceparse::analyze_bytes({static_cast<const char*>(bytes), size}, "-", chosen);
  });
}

void traceparse_free(char* text) { std::free(text); }
