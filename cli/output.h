// Where a result goes: standard output, or a file that appears whole or not at all.
#pragma once

#include <array>
#include <filesystem>
#include <ostream>
#include <streambuf>
#include <string>

#include "flags.h"
#include "messages.h"

namespace anrtrace {

/// Every function throws std::runtime_error, naming the file and the cause, if it cannot be written.
class Output : private std::streambuf {
 public:
  explicit Output(const Flags& flags);
  Output(const Output&) = delete;
  Output& operator=(const Output&) = delete;
  ~Output() override;

  std::ostream& stream() { return stream_; }

  /// Colour only on a terminal, and not with NO_COLOR.
  [[nodiscard]] traceparse::ReportOptions report_options() const;

  /// Without this call, a file is left as it was.
  void commit();

  /// Commits, unless a run that could read nothing would replace an earlier result. Returns the status of `messages`.
  int finish(const Messages& messages, bool found);

 private:
  int_type overflow(int_type c) override;
  int sync() override;
  void open_beside_target();
  [[noreturn]] void fail() const;

  std::string name_;
  bool verbose_;
  int fd_ = -1;
  std::filesystem::path target_;     // Empty where the result is written in place.
  std::filesystem::path temporary_;  // Empty while the file has no name.
  std::array<char, 64 << 10> buffer_;
  std::ostream stream_{this};
};

}  // namespace anrtrace
