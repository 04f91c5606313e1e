#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "traceparse/export.h"

namespace traceparse {

/// The device's wall clock, with only the parts that were printed: logcat has no year, old traces have no zone.
struct Timestamp {
  std::optional<int> year;
  int month = 1;
  int day = 1;
  int hour = 0;
  int minute = 0;
  int second = 0;
  std::optional<int> millisecond;
  std::optional<int> utc_offset_minutes;

  friend bool operator==(const Timestamp&, const Timestamp&) = default;
};

/// ISO 8601: "2024-03-05T10:15:42.123+01:00", or "--03-05T10:15:42.123" without a year.
TRACEPARSE_API std::string to_string(const Timestamp& time);

/// Reads what to_string writes, the same with a space for the "T", or a date alone (as its midnight).
TRACEPARSE_API std::optional<Timestamp> parse_timestamp(std::string_view text);

/// `to` minus `from`. Zones count only if both have one. A missing year is the one that brings the two closest.
TRACEPARSE_API double seconds_between(const Timestamp& from, const Timestamp& to);

}  // namespace traceparse
