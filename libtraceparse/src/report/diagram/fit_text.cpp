// Measures and cuts at character boundaries, so that the result is still valid UTF-8.
#include "report/diagram/fit_text.h"

#include <algorithm>

#include "traceparse/report.h"
#include "util/text.h"
#include "util/utf8.h"

namespace traceparse {
namespace {

// Nearly all characters from the CJK radicals upwards are wide, and too much room does no harm.
std::size_t width_of(const CodePoint& character) { return character.value >= 0x2E80 ? 2 : 1; }

// The bytes of the longest start of `text` that fits.
std::size_t bytes_within(std::string_view text, std::size_t columns) {
  std::size_t size = 0;
  while (size < text.size()) {
    const CodePoint next = first_code_point(text.substr(size));
    if (width_of(next) > columns) break;
    columns -= width_of(next);
    size += next.size;
  }
  return size;
}

}  // namespace

std::size_t columns_of(std::string_view text) {
  std::size_t columns = 0;
  while (!text.empty()) {
    const CodePoint next = first_code_point(text);
    columns += width_of(next);
    text.remove_prefix(next.size);
  }
  return columns;
}

std::string fit_line(std::string_view text, std::size_t columns) {
  std::string safe = printable(text);
  const std::size_t whole = columns_of(safe);
  if (whole <= columns) return safe;
  const std::size_t half = (std::max<std::size_t>(columns, 2) - 1) / 2;
  return safe.substr(0, bytes_within(safe, half)) + "\xE2\x80\xA6" + safe.substr(bytes_within(safe, whole - half));
}

std::vector<std::string> fit_lines(std::string_view text, std::size_t columns, std::size_t most_lines) {
  const std::string safe = printable(text);
  std::string_view rest = trim(safe);
  std::vector<std::string> lines;
  while (lines.size() + 1 < most_lines) {
    const std::size_t fits = bytes_within(rest, columns);
    if (fits == rest.size()) break;
    const std::size_t end = std::min(rest.rfind(' ', fits), fits);
    lines.emplace_back(rest.substr(0, end));
    rest = trim_left(rest.substr(end));
  }
  if (!rest.empty()) lines.push_back(fit_line(rest, columns));
  return lines;
}

}  // namespace traceparse
