#include "traceparse/parser.h"
#include "util/text.h"

namespace traceparse {

void set_limit(Limits& limits, std::string_view setting) {
  struct Named {
    std::string_view name;
    std::uint64_t Limits::*field;
  };
  constexpr Named kLimits[] = {{"line-bytes", &Limits::line_bytes},
                               {"dump-bytes", &Limits::dump_bytes},
                               {"threads", &Limits::threads},
                               {"frames", &Limits::frames},
                               {"archive-depth", &Limits::archive_depth},
                               {"json-depth", &Limits::json_depth},
                               {"member-bytes", &Limits::member_bytes}};
  std::string_view value = after(setting, "=");
  const unsigned shift = eat_suffix(value, "K") ? 10 : eat_suffix(value, "M") ? 20 : eat_suffix(value, "G") ? 30 : 0;
  const std::optional<std::uint64_t> amount = to_number<std::uint64_t>(value);
  std::string names;
  for (const Named& limit : kLimits) {
    names.append(names.empty() ? "" : ", ").append(limit.name);
    if (limit.name != before(setting, "=")) continue;
    if (!amount || *amount == 0 || *amount > UINT64_MAX >> shift) {
      throw Error("the limit \"" + std::string(setting) + "\" needs a positive number, such as 500 or 64M");
    }
    limits.*limit.field = *amount << shift;
    return;
  }
  throw Error("\"" + std::string(setting) + "\" names no limit; use NAME=VALUE with one of " + names);
}

}  // namespace traceparse
