// Which threads of an incident a page, a ticket or a diagram has room for. All three use these, so they agree.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "traceparse/incident.h"

namespace traceparse {

struct ShownLink {
  std::size_t at = 0;       ///< Index into the chain.
  std::size_t skipped = 0;  ///< Links left out just before this one.
};

/// The whole of a short chain. Of a long one, both ends and the thread at which it enters a cycle.
std::vector<ShownLink> shown_links(const std::vector<ThreadView>& chain);

/// The index of the thread that the last one waits for, if that is on the chain.
std::optional<std::size_t> cycle_start(const std::vector<ThreadView>& chain);

/// The first few of a list, and how many follow them.
template <typename Item>
struct Shortlist {
  std::vector<const Item*> shown;
  std::size_t more = 0;
};

Shortlist<Suspect> shown_suspects(const Incident& incident);

/// The cycles that miss the victim.
Shortlist<Deadlock> other_deadlocks(const Incident& incident);

/// The threads that wait on a cycle, without those that the victim's chain shows anyway.
std::vector<ThreadId> queued_off_chain(const Deadlock& deadlock, const Incident& incident);

}  // namespace traceparse
