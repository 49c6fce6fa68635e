#pragma once

#include <span>
#include <vector>

#include "model/instance.hpp"

namespace qyy {

// Makes a job order keep `sequence` and `after`, in linear time. Each quay crane keeps its
// positions and its jobs are reordered among them, so the cranes stay interleaved. An order that
// already keeps the rules is left as it is.
class OrderRepair {
 public:
  explicit OrderRepair(const Instance& instance);

  void operator()(std::span<JobId> order);

 private:
  const Instance* instance_;
  Precedence::Frontier frontier_;
  std::vector<std::size_t> first_of_crane_;
  std::vector<std::size_t> cursor_;
  std::vector<JobId> by_crane_;
  std::vector<char> deferred_;
};

}  // namespace qyy
