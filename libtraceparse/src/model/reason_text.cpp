#include "model/reason_text.h"

#include "util/text.h"

namespace traceparse {
namespace {

struct Wording {
  std::string_view start;
  std::string_view also;
  ReasonType type;
  int default_timeout_ms;
};

// Where two rows start alike, the first that fits wins.
constexpr Wording kWordings[] = {
    {"App requested: ", "", ReasonType::app_requested, 0},
    {"Input dispatching timed out", "does not have a focused window", ReasonType::no_focused_window, 5'000},
    {"Input dispatching timed out", "no window has focus", ReasonType::no_focused_window, 5'000},
    {"Input dispatching timed out", "No focused window", ReasonType::no_focused_window, 5'000},
    {"Input dispatching timed out", "", ReasonType::input, 5'000},
    {"keyDispatchingTimedOut", "", ReasonType::input, 5'000},
    {"Broadcast of Intent", "", ReasonType::broadcast, 60'000},
    {"executing service ", "", ReasonType::service, 20'000},
    {"Executing service ", "", ReasonType::service, 20'000},
    {"Context.startForegroundService() did not", "", ReasonType::foreground_service, 10'000},
    {"A foreground service of ", "SHORT_SERVICE", ReasonType::foreground_service, 190'000},
    {"A foreground service of ", "did not stop", ReasonType::foreground_service, 0},
    {"No response to onStartJob", "", ReasonType::job, 8'000},
    {"No response to onStopJob", "", ReasonType::job, 8'000},
    {"Timed out while trying to bind", "", ReasonType::job, 18'000},
    {"required notification not provided", "", ReasonType::job, 10'000},
    {"ContentProvider not responding", "", ReasonType::provider, 0},
    {"Process ProcessRecord{", "failed to complete startup", ReasonType::app_start, 15'000},
    {"Blocked in handler on ", "", ReasonType::watchdog, 60'000},
    {"Blocked in monitor ", " on ", ReasonType::watchdog, 60'000},
};

}  // namespace

std::optional<ReasonMatch> find_reason(std::string_view text) {
  std::optional<ReasonMatch> earliest;
  for (const Wording& wording : kWordings) {
    const std::size_t at = text.find(wording.start);
    if (at == npos || (earliest && text.size() - at <= earliest->text.size())) continue;
    if (contains(text.substr(at), wording.also)) {
      earliest = ReasonMatch{wording.type, text.substr(at), wording.default_timeout_ms};
    }
  }
  return earliest;
}

}  // namespace traceparse
