#pragma once

#include <cstdint>
#include <span>

#include "model/job.hpp"

// Section 4.4.1. Each crossover writes one row; the child shares the other two with `base`.
namespace qyy {

// Positions [begin, end) of the base parent.
struct Cut {
  std::uint32_t begin;
  std::uint32_t end;
};

// Keeps the cut in place and fills the rest with the other jobs, in the other parent's order.
// `marks` is all zero before and after. `child` has one spare cell at its end.
void order_crossover(std::span<const JobId> base, const JobId* other, Cut cut, JobId* child,
                     std::uint8_t* marks);

// Jobs in the cut keep their machine; each other job takes the one it has in the other parent.
void two_point_crossover(std::span<const JobId> base_order, const MachineId* base,
                         const MachineId* other, Cut cut, MachineId* child);

}  // namespace qyy
