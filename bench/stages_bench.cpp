// Each stage on its own. The input is the file that ANRTRACE_BENCH_TRACE names, or a sample grown to a real dump's
// size.
#include <benchmark/benchmark.h>

#include <cstdlib>
#include <fstream>
#include <sstream>

#include "traceparse/traceparse.h"

namespace {

using namespace traceparse;

std::string content_of(const std::string& path) {
  std::ostringstream content;
  content << std::ifstream(path, std::ios::binary).rdbuf();
  return content.str();
}

std::string load_trace() {
  if (const char* const path = std::getenv("ANRTRACE_BENCH_TRACE")) return content_of(path);
  std::string text = content_of(ANRTRACE_TESTDATA "/binder-deadlock.txt");
  const std::size_t begin = text.rfind("\"binder:6188_1\"");
  const std::string idle_threads = text.substr(begin, text.rfind("Heap:") - begin);
  for (int copy = 0; copy < 100; ++copy) text.insert(begin, idle_threads);
  return text;
}

const std::string& trace() {
  static const std::string text = load_trace();
  return text;
}

Dump parsed() {
  Dump first;
  read_bytes(trace(), "trace", {.on_dump = [&](Dump dump) {
               if (first.processes.empty()) first = std::move(dump);
             }});
  return first;
}

void parse_text(benchmark::State& state, const std::string& text) {
  for ([[maybe_unused]] auto turn : state)
    read_bytes(text, "trace", {.on_dump = [](Dump dump) { benchmark::DoNotOptimize(dump); }});
  state.SetBytesProcessed(state.iterations() * static_cast<std::int64_t>(text.size()));
}

void parse(benchmark::State& state) { parse_text(state, trace()); }
BENCHMARK(parse)->Unit(benchmark::kMicrosecond);

void decode_utf16_and_parse(benchmark::State& state) {
  std::string wide = "\xff\xfe";
  for (const char c : trace()) wide.append({c, '\0'});
  parse_text(state, wide);
}
BENCHMARK(decode_utf16_and_parse)->Unit(benchmark::kMicrosecond);

void wait_graph(benchmark::State& state) {
  const Dump dump = parsed();
  for ([[maybe_unused]] auto turn : state) benchmark::DoNotOptimize(build_wait_graph(dump));
}
BENCHMARK(wait_graph)->Unit(benchmark::kMicrosecond);

void analyze(benchmark::State& state) {
  const Dump dump = parsed();
  for ([[maybe_unused]] auto turn : state) {
    state.PauseTiming();
    Dump copy = dump;
    state.ResumeTiming();
    benchmark::DoNotOptimize(analyze_dump(std::move(copy)));
  }
}
BENCHMARK(analyze)->Unit(benchmark::kMicrosecond);

void triage_10000_incidents(benchmark::State& state) {
  Incident incident = analyze_bytes(trace()).incidents.at(0);
  for ([[maybe_unused]] auto turn : state) {
    Triage triage({.jobs = 1});
    for (int pid = 1; pid <= 10'000; ++pid) {
      incident.pid = pid;
      triage.add_incident(incident);
    }
    benchmark::DoNotOptimize(triage.finish());
  }
}
BENCHMARK(triage_10000_incidents)->Unit(benchmark::kMicrosecond);

void report(benchmark::State& state, Format format) {
  const Analysis analysis = analyze_bytes(trace(), "trace", {.all_threads = format == Format::html});
  for ([[maybe_unused]] auto turn : state) {
    std::ostringstream out;
    write_report(out, analysis, format);
    benchmark::DoNotOptimize(out);
  }
}
BENCHMARK_CAPTURE(report, text, Format::text)->Unit(benchmark::kMicrosecond);
BENCHMARK_CAPTURE(report, json, Format::json)->Unit(benchmark::kMicrosecond);
BENCHMARK_CAPTURE(report, html, Format::html)->Unit(benchmark::kMicrosecond);

}  // namespace
