#pragma once

#include <algorithm>
#include <vector>

#include "model/instance.hpp"

namespace qyy {

// The paper's three rows (section 4.1). The machine rows are indexed by job, not by position, so
// that a job takes its machines along for free and a child shares two rows with its parent.
struct ChromosomeView {
  const JobId* order;
  const MachineId* trucks;
  const MachineId* yard_cranes;

  const MachineId*& row(Fleet fleet) { return fleet == Fleet::kTrucks ? trucks : yard_cranes; }
};

struct Chromosome {
  std::vector<JobId> order;
  std::vector<MachineId> trucks;
  std::vector<MachineId> yard_cranes;

  Chromosome() = default;
  explicit Chromosome(std::size_t jobs) : order(jobs), trucks(jobs), yard_cranes(jobs) {}

  void assign(ChromosomeView rows) {
    std::copy_n(rows.order, order.size(), order.begin());
    std::copy_n(rows.trucks, order.size(), trucks.begin());
    std::copy_n(rows.yard_cranes, order.size(), yard_cranes.begin());
  }
  ChromosomeView view() const { return {order.data(), trucks.data(), yard_cranes.data()}; }
};

// Whether the chromosome is a permutation that keeps every rule of the instance.
bool is_feasible(const Instance& instance, const Chromosome& chromosome);
// Throws std::invalid_argument if it is not.
void require_feasible(const Instance& instance, const Chromosome& chromosome);

}  // namespace qyy
