#include "util/text_store.h"

#include <algorithm>

namespace traceparse {

void TextStore::add_block(std::size_t least) {
  // Grows from 4 KiB, so that a small paste stays small, to 64 KiB, which malloc still serves without a system call.
  room_ = std::max(least, std::clamp<std::size_t>(bytes_, 4 << 10, 64 << 10));
  const std::shared_ptr<char[]> block(new char[room_]);
  next_ = block.get();
  bytes_ += room_;
  blocks_.emplace_back(block, next_);
}

}  // namespace traceparse
