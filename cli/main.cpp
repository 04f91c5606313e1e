#include <exception>

#include "commands.h"
#include "flags.h"
#include "messages.h"

namespace {

int run(int argc, char** argv) {
  using namespace anrtrace;
  Flags flags;
  if (const std::optional<int> status = parse_flags(argc, argv, flags)) return *status;
  try {
    return flags.command(flags);
  } catch (const traceparse::Error& error) {
    complain(error.what());
    return kWrongUsage;
  }
}

}  // namespace

int main(int argc, char** argv) {
  try {
    return run(argc, argv);
  } catch (const std::exception& error) {
    anrtrace::complain(error.what());
    return anrtrace::kUnreadable;
  }
}
