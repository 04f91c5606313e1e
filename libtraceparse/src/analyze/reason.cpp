#include "analyze/reason.h"

#include "analyze/frame_names.h"
#include "model/reason_text.h"

namespace traceparse {
namespace {

struct Caller {
  std::string_view frame;
  ReasonType type;
};

constexpr Caller kCallers[] = {
    {".serviceTimeout", ReasonType::service},
    {".serviceForegroundTimeout", ReasonType::foreground_service},
    {".onShortFgsAnrTimeout", ReasonType::foreground_service},
    {"BroadcastQueue$AppNotResponding", ReasonType::broadcast},
    {".broadcastTimeout", ReasonType::broadcast},
    {".inputDispatchingTimedOut", ReasonType::input},
    {".keyDispatchingTimedOut", ReasonType::input},
    {"$inputDispatchingTimedOut", ReasonType::input},
    {".notifyANR", ReasonType::input},
    {"appNotRespondingViaProvider", ReasonType::provider},
};

std::optional<std::int64_t> timeout_of(const ReasonMatch& reason) {
  const std::string_view text = reason.text;
  if (reason.type == ReasonType::watchdog) {
    std::string_view stated = after(text, ") for ");
    if (const std::optional<std::int64_t> ms = take_duration_ms(stated)) return ms;
  }
  // "Waited 5003ms for MotionEvent", ", waited 20001ms"
  std::string_view stated = after(text, "aited ");
  if (const std::optional<std::int64_t> ms = take_duration_ms(stated)) return ms;
  constexpr std::uint32_t kForegroundReceiver = 0x10000000;
  if (reason.type == ReasonType::broadcast &&
      (leading_number<std::uint32_t, 16>(after(text, "flg=0x")).value_or(0) & kForegroundReceiver) != 0) {
    return 10'000;
  }
  return reason.default_timeout_ms > 0 ? std::optional<std::int64_t>(reason.default_timeout_ms) : std::nullopt;
}

}  // namespace

std::optional<Reason> read_reason(const DumpHeader& header) {
  if (header.subject.empty()) return std::nullopt;
  Reason reason{ReasonType::other, header.subject, header.timeout_ms};
  if (const std::optional<ReasonMatch> match = find_reason(header.subject)) {
    reason.type = match->type;
    if (!reason.timeout_ms) reason.timeout_ms = timeout_of(*match);
  }
  return reason;
}

std::optional<ReasonType> reason_from_system_server(const Scene& scene) {
  const std::optional<std::size_t> section = scene.section_named("system_server");
  if (!section) return std::nullopt;
  for (const Thread& thread : scene.process(*section).threads) {
    bool dumping = false;
    for (const Frame& frame : thread.frames) {
      dumping = dumping || (starts_with_any(frame.method, {"com.android.server.am."}) &&
                            frame.method.ends_with(".dumpStackTraces"));
      if (!dumping) continue;
      for (const Caller& caller : kCallers) {
        if (contains(frame.method, caller.frame)) return caller.type;
      }
    }
  }
  return std::nullopt;
}

std::string component_in(std::string_view reason) {
  while (!reason.empty()) {
    std::string_view word = take_word(reason);
    eat(word, "cmp=");
    const auto is_name = [](char c) { return is_letter(c) || is_digit(c) || c == '.' || c == '_' || c == '$'; };
    const std::string_view package = take_while(word, is_name);
    if (!contains(package, ".") || !eat(word, "/")) continue;
    const std::string_view type = take_while(word, is_name);
    if (contains(type, ".")) return std::string(type.starts_with('.') ? package : "").append(type);
  }
  return {};
}

}  // namespace traceparse
