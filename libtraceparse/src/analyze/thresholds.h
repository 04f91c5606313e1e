// Every figure at which a factor fires. docs/verdict.md has the same table for users; change both together.
// A "dominant" factor leads the summary and lowers the confidence.
#pragma once

#include <cstdint>

namespace traceparse::threshold {

struct Level {
  double fires;
  double dominant;
};

// The thread's own counters span its whole life, so a long wait matters only if the single waits were long too.
inline constexpr double kRunQueueSeconds = 2;
inline constexpr double kRunQueueToCpuRatio = 2;
inline constexpr double kDominantMsPerSlice = 1;

inline constexpr Level kCpuPressurePercent{60, 80};
inline constexpr Level kCpuTotalPercent{90, 95};  // Without iowait, and only if others used more than the victim.
inline constexpr double kLoad = 30;               // The number of cores is unknown, and some chips idle at 10.

inline constexpr Level kMemoryPressurePercent{10, 30};
inline constexpr double kDominantFullMemoryPressurePercent = 10;
inline constexpr Level kKswapdPercent{10, 40};
inline constexpr double kMajorFaultsPerSecond = 100;
inline constexpr std::int64_t kLeastMajorFaults = 500;

inline constexpr Level kIoPressurePercent{20, 50};
inline constexpr Level kIowaitPercent{15, 40};

inline constexpr double kHeapUsedPercent = 90;
inline constexpr double kLateDumpSeconds = 3;
inline constexpr std::int64_t kColdStartMs = 15'000;
inline constexpr std::int64_t kYoungCallMs = 500;

inline constexpr std::size_t kBinderPool = 16;
inline constexpr std::size_t kSystemServerBinderPool = 32;

inline constexpr std::int64_t kSlowMessageMs = 2000;
inline constexpr std::int64_t kSyncBarrierMs = 2000;
inline constexpr double kTimelineSecondsBefore = 30;  // Or the timeout, if that is longer.
inline constexpr double kTimelineSecondsAfter = 10;   // A stall is logged when it ends.

}  // namespace traceparse::threshold
