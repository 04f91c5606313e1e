#pragma once

#include <cstdint>
#include <memory>

#include "input/byte_stream.h"

namespace traceparse {

/// The content of a gzip stream, through ISA-L, which is several times as fast as libarchive's zlib.
/// Only built where TRACEPARSE_HAVE_ISAL is defined.
std::unique_ptr<ByteStream> open_gzip(ByteStream& compressed, std::uint64_t most_bytes);

}  // namespace traceparse
