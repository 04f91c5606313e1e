// Fits text from a trace into a box. Results are printable(); widths are in columns, an East Asian character being two.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace traceparse {

std::size_t columns_of(std::string_view text);

/// With an ellipsis in place of the middle, since long names tend to differ at their ends.
std::string fit_line(std::string_view text, std::size_t columns);

/// Broken at spaces where there are any. The last line is fitted as above.
std::vector<std::string> fit_lines(std::string_view text, std::size_t columns, std::size_t most_lines);

}  // namespace traceparse
