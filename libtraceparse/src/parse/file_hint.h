#pragma once

#include <cstdint>
#include <string_view>

namespace traceparse {

/// What a file seems to be, should it hold no ANR. Later values say more, and win.
enum class Content : std::uint8_t {
  empty,
  binary,
  text,
  json,
  crash,
  tombstone,
  log,
  dropbox_list,
  dropbox,
  snapshot,
  bugreport,
  own_report,
};

/// One line for the user: what the file is, and how to get one that has the ANR.
std::string_view hint_for(Content content, std::string_view path);

}  // namespace traceparse
