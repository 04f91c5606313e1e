// Waits for another process.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "analyze/binder_frames.h"
#include "analyze/scene.h"

namespace traceparse {

class BinderWaits {
 public:
  explicit BinderWaits(Scene& scene);

  std::optional<WaitEdge> edge_from(ThreadRef ref);

 private:
  struct Parties {
    std::vector<ThreadRef> callers;
    std::vector<ThreadRef> servers;
  };
  using Calls = std::map<std::string, Parties>;

  bool follow_table(const BinderCall& row, const CallName& name, WaitEdge& edge);
  void pair_by_name(const CallName& name, WaitEdge& edge);
  const Calls& calls(bool with_native);

  Scene& scene_;
  std::map<std::pair<int, int>, const BinderCall*> rows_;
  std::optional<Calls> java_calls_;
  std::optional<Calls> all_calls_;
};

}  // namespace traceparse
