#include "parse/text_parser.h"

#include <algorithm>

#include "input/input_error.h"
#include "parse/json_event.h"
#include "util/text.h"

namespace traceparse {

TextParser::TextParser(const ReadHandler& handler, const Limits& limits, Source source)
    : handler_(handler),
      limits_(limits),
      source_(std::move(source)),
      lines_(limits.line_bytes),
      json_(limits, [this](std::string_view json, std::uint64_t first_line) { json_document(json, first_line); }),
      router_(handler, limits, source_) {}

template <typename Step>
bool TextParser::guarded(Step step) {
  if (refused_ || finished_) return !refused_;
  try {
    step();
  } catch (const InputError& error) {
    refused_ = true;
    router_.abandon();
    if (handler_.on_diagnostic) handler_.on_diagnostic(error.at({source_.path, source_.member, lines_.number()}));
  }
  return !refused_;
}

bool TextParser::feed(std::string_view chunk) {
  // Bounds what the decoder copies, however much the caller hands in.
  constexpr std::size_t kSliceBytes = 256 << 10;
  return guarded([&] {
    for (std::size_t at = 0; at < chunk.size(); at += kSliceBytes)
      split(decoder_.decode(chunk.substr(at, kSliceBytes)));
  });
}

bool TextParser::finish() {
  return guarded([&] {
    finished_ = true;
    split(decoder_.finish());
    const bool cut = !lines_.unfinished_line().empty();
    if (cut) line(lines_.unfinished_line(), lines_.number());
    json_.flush();
    router_.finish(lines_.number() - (cut ? 0 : 1), cut);
  });
}

void TextParser::split(std::string_view text) {
  lines_.feed(text, [this](std::string_view content, std::uint64_t number) { line(content, number); });
}

inline void TextParser::line(std::string_view text, std::uint64_t number) {
  if (syntax_ != Syntax::text) {
    if (syntax_ == Syntax::undecided && !trim(text).empty()) syntax_ = starts_json(text) ? Syntax::json : Syntax::text;
    if (syntax_ == Syntax::json && json_.line(text, number)) return;
  }
  router_.line(text, number);
}

void TextParser::json_document(std::string_view json, std::uint64_t first_line) {
  const Source source{source_.path, source_.member, first_line};
  if ((handler_.on_json && handler_.on_json(json, source)) || parse_json_event(json, source, handler_, limits_)) return;
  if (handler_.on_diagnostic && source_.member.empty()) {
    handler_.on_diagnostic(
        {Severity::warning, "bad-json", "this JSON is invalid or cut off, so it is read as text", source});
  }
  LineRouter router(handler_, limits_, source_);
  for (std::uint64_t number = first_line; !json.empty(); ++number) router.line(take_until(json, '\n'), number);
  router.finish(first_line, true);
}

Content TextParser::content() const {
  return std::max(router_.content(), syntax_ == Syntax::json ? Content::json : Content::empty);
}

}  // namespace traceparse
