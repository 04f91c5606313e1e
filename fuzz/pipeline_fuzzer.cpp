// Any bytes, through every stage and every format.
#include <cstdint>
#include <cstdlib>

#include "support/whole_pipeline.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  if (!run_whole_pipeline({reinterpret_cast<const char*>(data), size})) std::abort();
  return 0;
}
