#include "util/text.h"

#include <cmath>

namespace traceparse {

std::optional<double> take_decimal(std::string_view& text) {
  std::string_view rest = text;
  const std::string_view whole = take_while(rest, is_digit);
  if (whole.empty() || whole.size() > 12) return std::nullopt;
  double digits = 0;
  double scale = 1;
  for (const char digit : whole) digits = digits * 10 + (digit - '0');
  if (rest.size() > 1 && (rest[0] == '.' || rest[0] == ',') && is_digit(rest[1])) {
    rest.remove_prefix(1);
    for (const char digit : take_while(rest, is_digit).substr(0, 6)) {
      digits = digits * 10 + (digit - '0');
      scale *= 10;
    }
  }
  text = rest;
  return digits / scale;
}

std::optional<std::int64_t> take_duration_ms(std::string_view& text) {
  std::string_view rest = text;
  const std::optional<double> amount = take_decimal(rest);
  if (!amount) return std::nullopt;
  rest = trim_left(rest);
  double ms = 0;
  if (eat(rest, "ms")) {
    ms = *amount;
  } else if (eat(rest, "us")) {
    ms = *amount / 1e3;
  } else if (eat(rest, "ns")) {
    ms = *amount / 1e6;
  } else if (eat(rest, "s")) {
    ms = *amount * 1e3;
  } else {
    return std::nullopt;
  }
  text = rest;
  return std::llround(ms);
}

std::string to_lower(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) {
    if (is_upper(c)) c = static_cast<char>(c - 'A' + 'a');
  }
  return lower;
}

}  // namespace traceparse
