// Waits for a monitor or for a class's initialisation.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "analyze/scene.h"

namespace traceparse {

/// Whether a `locked` line is for the monitor that the thread has released by waiting, or is trying to get back.
bool is_released(const Lock& lock, const Thread& thread);

/// "com.acme.Store <0x0b3c91d2>"
std::string describe(const Lock& lock);

class MonitorWaits {
 public:
  explicit MonitorWaits(Scene& scene) : scene_(scene) {}

  /// Cheap enough to ask of every thread.
  static bool may_wait(const Thread& thread);

  std::optional<WaitEdge> edge_from(ThreadRef ref);

 private:
  using Key = std::pair<std::string_view, std::string_view>;
  struct Claims {
    std::map<Key, std::vector<ThreadRef>> monitors;  // By id and type.
    std::map<std::string_view, std::vector<ThreadRef>> initialisers;
  };

  const Claims& claims_in(std::size_t section);
  std::vector<ThreadRef> initialisers_of(std::string_view type, ThreadRef waiter);
  void resolve_holder(const Lock& wait, WaitEdge& edge);

  Scene& scene_;
  std::map<std::size_t, Claims> claims_;
};

}  // namespace traceparse
