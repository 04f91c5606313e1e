#pragma once

#include <cstddef>
#include <sstream>
#include <string>
#include <string_view>
#include <vector>

#include "traceparse/traceparse.h"

/// All that the parser makes of `input`, fed in chunks of the given sizes, which repeat. None may be 0.
inline std::string model_text(std::string_view input, const std::vector<std::size_t>& chunk_sizes) {
  using namespace traceparse;
  std::ostringstream out;
  ModelWriter writer(out);
  std::vector<Diagnostic> diagnostics;
  Parser parser({.on_dump = [&](const Dump& dump) { writer.write(dump); },
                 .on_diagnostic = [&](const Diagnostic& diagnostic) { diagnostics.push_back(diagnostic); }});
  for (std::size_t turn = 0; !input.empty(); ++turn) {
    // A copy, so that a view which outlives its chunk is caught by ASan.
    const std::string chunk(input.substr(0, chunk_sizes[turn % chunk_sizes.size()]));
    parser.feed(chunk);
    input.remove_prefix(chunk.size());
  }
  parser.finish();
  writer.finish(diagnostics);
  return out.str();
}
