// One text file, from bytes to dumps: decoder -> lines -> JSON documents or the line router.
#pragma once

#include <optional>
#include <string_view>

#include "input/decoder.h"
#include "input/json_documents.h"
#include "input/line_splitter.h"
#include "parse/line_router.h"

namespace traceparse {

class TextParser {
 public:
  TextParser(const ReadHandler& handler, const Limits& limits, Source source);
  TextParser(const TextParser&) = delete;
  TextParser& operator=(const TextParser&) = delete;

  /// Both return false once a limit has been passed, having reported it.
  bool feed(std::string_view chunk);
  bool finish();

  [[nodiscard]] Content content() const;

 private:
  enum class Syntax : std::uint8_t { undecided, json, text };

  template <typename Step>
  bool guarded(Step step);
  void split(std::string_view text);
  void line(std::string_view text, std::uint64_t number);
  void json_document(std::string_view json, std::uint64_t first_line);

  const ReadHandler& handler_;
  const Limits& limits_;
  Source source_;
  Decoder decoder_;
  LineSplitter lines_;
  JsonDocuments json_;
  LineRouter router_;
  Syntax syntax_ = Syntax::undecided;
  bool refused_ = false;
  bool finished_ = false;
};

}  // namespace traceparse
