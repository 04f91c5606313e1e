// A piece of HTML that is safe by construction: markup can only be a literal in the source, and every value put into it
// is escaped, unless it is a number or another piece.
//
//   page.add(R"(<a title="{}">{}</a>)", thread.name, Markup("<b>{}</b>", count));
//
// Attributes must be in double quotes.
#pragma once

#include <fmt/format.h>

#include <string>
#include <string_view>
#include <type_traits>

namespace traceparse::html {

/// printable(), with entities for the characters that mean something in text or in an attribute.
std::string escaped(std::string_view text);

class Markup {
  template <typename Value>
  using Safe = std::conditional_t<std::is_arithmetic_v<Value>, Value, std::string>;

 public:
  Markup() = default;

  template <typename... Values>
  explicit Markup(fmt::format_string<Safe<Values>...> pattern, const Values&... values) {
    add(pattern, values...);
  }

  template <typename... Values>
  void add(fmt::format_string<Safe<Values>...> pattern, const Values&... values) {
    text_ += fmt::format(pattern, safe(values)...);
  }

  void append(const Markup& piece) { text_ += piece.text_; }

  [[nodiscard]] bool empty() const { return text_.empty(); }
  [[nodiscard]] const std::string& text() const { return text_; }

 private:
  template <typename Value>
  static Safe<Value> safe(const Value& value) {
    if constexpr (std::is_same_v<Value, Markup>) {
      return value.text_;
    } else if constexpr (std::is_arithmetic_v<Value>) {
      static_assert(!std::is_same_v<Value, char>, "pass a character as a string, so that it is escaped");
      return value;
    } else {
      return escaped(value);
    }
  }

  std::string text_;
};

}  // namespace traceparse::html
