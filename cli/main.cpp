#include <exception>

#ifdef __GLIBC__
#include <malloc.h>
#endif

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
#ifdef __GLIBC__
  // Each dump's memory is freed just before the next needs it; returning it to the system in between costs page faults.
  mallopt(M_TRIM_THRESHOLD, 16 << 20);
  mallopt(M_MMAP_THRESHOLD, 4 << 20);
#endif
  try {
    return run(argc, argv);
  } catch (const std::exception& error) {
    anrtrace::complain(error.what());
    return anrtrace::kUnreadable;
  }
}
