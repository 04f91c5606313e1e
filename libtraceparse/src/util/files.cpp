#include "util/files.h"

#include <array>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <system_error>

#include "traceparse/diagnostic.h"

namespace traceparse {

std::string read_whole_file(const std::filesystem::path& path) {
  constexpr std::size_t kMostBytes = 256 << 20;
  const auto close = [](std::FILE* open) { std::fclose(open); };
  const std::unique_ptr<std::FILE, decltype(close)> file(std::fopen(path.c_str(), "rb"), close);
  if (!file) throw Error(path.string() + ": " + errno_text(errno));
  std::string content;
  std::array<char, 16 << 10> buffer{};
  while (const std::size_t size = std::fread(buffer.data(), 1, buffer.size(), file.get())) {
    content.append(buffer.data(), size);
    if (content.size() > kMostBytes) throw Error(path.string() + ": larger than 256 MiB");
  }
  if (std::ferror(file.get()) != 0) throw Error(path.string() + ": " + errno_text(errno));
  return content;
}

std::string errno_text(int error) { return std::generic_category().message(error); }

}  // namespace traceparse
