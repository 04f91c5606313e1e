// A temporary folder in which a test writes files and runs the tools that it compares against.
#pragma once

#include <gmock/gmock.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <string>
#include <vector>

#include "traceparse/symbols.h"

namespace traceparse {

class Workspace : public testing::Test {
 protected:
  void SetUp() override {
    std::string pattern = testing::TempDir() + "anrtrace-symbols-XXXXXX";
    ASSERT_NE(mkdtemp(pattern.data()), nullptr);
    root = pattern;
  }

  void TearDown() override { std::filesystem::remove_all(root); }

  std::filesystem::path write(const std::string& name, const std::string& content) {
    std::filesystem::create_directories((root / name).parent_path());
    std::ofstream(root / name, std::ios::binary) << content;
    return root / name;
  }

  std::string read(const std::string& name) {
    std::ostringstream content;
    content << std::ifstream(root / name, std::ios::binary).rdbuf();
    return content.str();
  }

  bool succeeds(const std::string& command) {
    return std::system(("cd '" + root.string() + "' && (" + command + ") >.out 2>.err").c_str()) == 0;
  }

  /// The standard output of a shell command that must succeed.
  std::string run(const std::string& command) {
    EXPECT_TRUE(succeeds(command)) << command << '\n' << read(".out") << read(".err");
    return read(".out");
  }

  std::filesystem::path root;
};

/// "com.acme.Store.load(Store.kt:88)", with " inlined" and the alternatives after it.
inline std::vector<std::string> describe(const Thread& thread) {
  std::vector<std::string> lines;
  for (const Frame& frame : thread.frames) {
    std::ostringstream line;
    line << frame.method << '(' << frame.file;
    if (frame.line) line << ':' << *frame.line;
    line << ')' << (frame.inlined ? " inlined" : "") << (frame.alternatives.empty() ? "" : " or ")
         << frame.alternatives;
    lines.push_back(line.str());
  }
  return lines;
}

inline Process process_with(const std::vector<Frame>& frames, const std::string& name = {},
                            std::optional<int> pid = {}) {
  Process process;
  process.kind = SectionKind::runtime;
  process.name = name;
  process.pid = pid;
  process.threads.emplace_back().frames = frames;
  return process;
}

inline Dump dump_with(const std::vector<Frame>& frames) {
  Dump dump;
  dump.source.path = "trace.txt";
  dump.processes = {process_with(frames)};
  return dump;
}

inline Thread& first_thread(Dump& dump, std::size_t process = 0) { return dump.processes.at(process).threads.at(0); }

/// Fails the test unless there is exactly one diagnostic, and it has this code.
inline std::string only_message(const std::vector<Diagnostic>& diagnostics, const std::string& code) {
  EXPECT_EQ(diagnostics.size(), 1U);
  if (diagnostics.empty()) return {};
  EXPECT_EQ(diagnostics.front().code, code);
  return diagnostics.front().message;
}

/// The message of the Error that `action` throws, or "no error".
template <typename Action>
std::string error_of(Action action) {
  try {
    action();
  } catch (const Error& error) {
    return error.what();
  }
  return "no error";
}

}  // namespace traceparse
