#include "traceparse/names.h"

#include "model/enum_words.h"

namespace traceparse {
namespace {

template <typename Enum>
std::string_view word_for(Enum value) {
  return kWords<Enum>.at(static_cast<std::size_t>(value));
}

}  // namespace

std::string_view to_string(Cause value) { return word_for(value); }
std::string_view to_string(Certainty value) { return word_for(value); }
std::string_view to_string(Confidence value) { return word_for(value); }
std::string_view to_string(DumpKind value) { return word_for(value); }
std::string_view to_string(FactorType value) { return word_for(value); }
std::string_view to_string(FrameKind value) { return word_for(value); }
std::string_view to_string(IncidentKind value) { return word_for(value); }
std::string_view to_string(LockKind value) { return word_for(value); }
std::string_view to_string(LogEventKind value) { return word_for(value); }
std::string_view to_string(Origin value) { return word_for(value); }
std::string_view to_string(Owner value) { return word_for(value); }
std::string_view to_string(ReasonType value) { return word_for(value); }
std::string_view to_string(SectionKind value) { return word_for(value); }
std::string_view to_string(Severity value) { return word_for(value); }
std::string_view to_string(ThreadState value) { return word_for(value); }
std::string_view to_string(Via value) { return word_for(value); }

std::optional<Cause> parse_cause(std::string_view word) { return parse_word<Cause>(word); }

std::string to_string(const Source& source) {
  std::string text = source.path;
  if (!source.member.empty()) text += "!" + source.member;
  if (source.line != 0) text += ":" + std::to_string(source.line);
  return text;
}

}  // namespace traceparse
