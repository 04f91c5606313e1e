// Differential: input in small chunks must give the same model as input in one.
#include <cstdint>
#include <cstdlib>

#include "support/model_text.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string_view input(reinterpret_cast<const char*>(data), size);
  if (model_text(input, {size + 1}) != model_text(input, {size % 7 + 1, size % 131 + 1, 1})) std::abort();
  return 0;
}
