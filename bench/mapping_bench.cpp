// What a 100 MB mapping adds to a run: loading it, and retracing a process of 2,000 frames in as many classes. The
// mapping is generated once in the shape of R8's output, and is read from the page cache.
#include <benchmark/benchmark.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>
#include <sstream>
#include <string>

#include "traceparse/symbols.h"

namespace {

namespace fs = std::filesystem;

constexpr std::streamoff kMappingBytes = 100'000'000;
constexpr int kFrames = 2000;

struct LargeMapping {
  fs::path path = fs::temp_directory_path() / ("anrtrace-bench-mapping-" + std::to_string(getpid()) + ".txt");

  LargeMapping() {
    std::ofstream out(path, std::ios::binary);
    out << "# compiler: R8\n# pg_map_id: 5b46fdc\n";
    for (int type = 0; out && out.tellp() < kMappingBytes; ++type) {
      out << "com.acme.feature" << type / 50 << ".Screen" << type << " -> a.c" << type << ":\n"
          << R"(# {"id":"sourceFile","fileName":"Screen)" << type << ".kt\"}\n";
      for (int line = 1; line <= 8; ++line) {
        out << "    " << line << ':' << line << ":int com.acme.util.Lists.first(java.util.List):12:12 -> a\n"
            << "    " << line << ':' << line << ":void render(android.view.View,int):" << 40 + line << " -> a\n";
      }
    }
  }

  ~LargeMapping() {
    std::error_code ignored;
    fs::remove(path, ignored);
  }
};

const fs::path& large_mapping() {
  static const LargeMapping mapping;
  return mapping.path;
}

void LoadMapping(benchmark::State& state) {
  const fs::path& path = large_mapping();
  for ([[maybe_unused]] auto iteration : state) benchmark::DoNotOptimize(traceparse::Mappings(path));
  state.SetBytesProcessed(state.iterations() * kMappingBytes);
}
BENCHMARK(LoadMapping)->Unit(benchmark::kMillisecond)->UseRealTime();

void LoadMappingAndRetrace(benchmark::State& state) {
  const fs::path& path = large_mapping();
  std::string trace;
  for (int frame = 0; frame < kFrames; ++frame) {
    trace += "  at a.c" + std::to_string(frame * 20) + ".a(r8-map-id-5b46fdc:3)\n";
  }
  for ([[maybe_unused]] auto iteration : state) {
    std::istringstream in(trace);
    std::ostringstream out;
    traceparse::Mappings(path).retrace(in, out, "trace");
    if (out.str().find("r8-map-id") != std::string::npos) state.SkipWithError("a frame was not retraced");
  }
}
BENCHMARK(LoadMappingAndRetrace)->Unit(benchmark::kMillisecond)->UseRealTime();

}  // namespace
