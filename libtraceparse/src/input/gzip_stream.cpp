#include "input/gzip_stream.h"

#include <isa-l/igzip_lib.h>

#include "input/input_error.h"

namespace traceparse {
namespace {

class GzipStream : public ByteStream {
 public:
  GzipStream(ByteStream& compressed, std::uint64_t most_bytes) : compressed_(compressed), most_bytes_(most_bytes) {
    isal_inflate_init(&state_);
    isal_gzip_header_init(&header_);
  }

 protected:
  std::size_t read(char* buffer, std::size_t size) override {
    state_.next_out = reinterpret_cast<std::uint8_t*>(buffer);
    state_.avail_out = static_cast<std::uint32_t>(size);
    while (state_.avail_out == size) {
      if (damaged_) throw InputError("damaged", "the gzip data is damaged");
      const bool has_input = state_.avail_in > 0 || refill();
      if (state_.block_state == ISAL_BLOCK_FINISH && (!has_input || !start_next_member())) return 0;
      inflate();
      if (!has_input && state_.avail_out == size && state_.block_state != ISAL_BLOCK_FINISH) {
        throw InputError("damaged", "the gzip data is cut short");
      }
    }
    const std::size_t count = size - state_.avail_out;
    total_ += count;
    if (total_ > most_bytes_) throw InputError::limit("the unpacked size", "member-bytes", most_bytes_);
    return count;
  }

 private:
  bool refill() {
    const std::string_view chunk = compressed_.next();
    state_.next_in = reinterpret_cast<std::uint8_t*>(const_cast<char*>(chunk.data()));
    state_.avail_in = static_cast<std::uint32_t>(chunk.size());
    return !chunk.empty();
  }

  // `cat a.gz b.gz` is one valid file. Anything else after a member is padding.
  bool start_next_member() {
    if (state_.next_in[0] != 0x1f) return false;
    isal_inflate_reset(&state_);
    isal_gzip_header_init(&header_);
    in_header_ = true;
    return true;
  }

  // The header is read apart because isal_inflate forgets a header that spans two chunks.
  void inflate() {
    if (in_header_) {
      const int result = isal_read_gzip_header(&state_, &header_);
      in_header_ = result != ISAL_DECOMP_OK;
      damaged_ = in_header_ && result != ISAL_END_INPUT;
      if (in_header_) return;
      state_.crc_flag = ISAL_GZIP_NO_HDR_VER;
    }
    damaged_ = isal_inflate(&state_) != ISAL_DECOMP_OK;
  }

  ByteStream& compressed_;
  std::uint64_t most_bytes_;
  std::uint64_t total_ = 0;
  bool in_header_ = true;
  bool damaged_ = false;
  isal_gzip_header header_;
  inflate_state state_;
};

}  // namespace

std::unique_ptr<ByteStream> open_gzip(ByteStream& compressed, std::uint64_t most_bytes) {
  return std::make_unique<GzipStream>(compressed, most_bytes);
}

}  // namespace traceparse
