// Storage for the text that a dump's views point into.
#pragma once

#include <cstddef>
#include <cstring>
#include <memory>
#include <string_view>
#include <utility>
#include <vector>

namespace traceparse {

class TextStore {
 public:
  /// A copy of `text` that never moves.
  std::string_view keep(std::string_view text) {
    if (text.empty()) return {};
    if (text.size() > room_) add_block(text.size());
    char* const copy = next_;
    std::memcpy(copy, text.data(), text.size());
    next_ += text.size();
    room_ -= text.size();
    return {copy, text.size()};
  }

  [[nodiscard]] std::size_t bytes() const { return bytes_; }

  /// Hands all that was kept to its owner, such as Dump::text, and starts afresh.
  void move_to(std::vector<std::shared_ptr<const void>>& owner) {
    for (auto& block : blocks_) owner.push_back(std::move(block));
    *this = TextStore();
  }

 private:
  void add_block(std::size_t least);

  std::vector<std::shared_ptr<const void>> blocks_;
  char* next_ = nullptr;
  std::size_t room_ = 0;
  std::size_t bytes_ = 0;
};

}  // namespace traceparse
