#pragma once

#include <condition_variable>
#include <deque>
#include <exception>
#include <filesystem>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

namespace traceparse {

/// Runs `work` on paths with a number of threads, the caller's among them. The queue is short, so memory stays flat.
class WorkQueue {
 public:
  WorkQueue(unsigned jobs, std::function<void(const std::filesystem::path&)> work);
  ~WorkQueue();

  void add(std::filesystem::path path);

  /// Returns when all is done, and throws the first exception that `work` threw.
  void drain();

 private:
  void serve();
  void run_next(std::unique_lock<std::mutex>& lock);

  std::function<void(const std::filesystem::path&)> work_;
  unsigned jobs_;
  std::mutex mutex_;
  std::condition_variable has_work_;
  std::condition_variable is_idle_;
  std::deque<std::filesystem::path> paths_;
  unsigned running_ = 0;
  bool closing_ = false;
  std::exception_ptr failure_;
  std::vector<std::thread> threads_;
};

}  // namespace traceparse
