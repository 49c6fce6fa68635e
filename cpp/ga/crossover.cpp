#include "ga/crossover.hpp"

#include <algorithm>

namespace qyy {

void order_crossover(std::span<const JobId> base, const JobId* other, Cut cut, JobId* child,
                     std::uint8_t* marks) {
  const auto kept = base.subspan(cut.begin, cut.end - cut.begin);
  for (const JobId job : kept) marks[job] = 1;
  // Writing every job and stepping past only the unmarked ones leaves no branch to mispredict.
  JobId* next = child;
  for (const JobId job : std::span(other, base.size())) {
    *next = job;
    next += 1 - marks[job];
  }
  std::copy_backward(child + cut.begin, next, child + base.size());
  std::copy(kept.begin(), kept.end(), child + cut.begin);
  std::fill_n(marks, base.size(), std::uint8_t{0});
}

void two_point_crossover(std::span<const JobId> base_order, const MachineId* base,
                         const MachineId* other, Cut cut, MachineId* child) {
  std::copy_n(other, base_order.size(), child);
  for (const JobId job : base_order.subspan(cut.begin, cut.end - cut.begin)) child[job] = base[job];
}

}  // namespace qyy
