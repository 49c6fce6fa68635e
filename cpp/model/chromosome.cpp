#include "model/chromosome.hpp"

#include <stdexcept>

namespace qyy {

bool is_feasible(const Instance& instance, const Chromosome& chromosome) {
  const std::size_t jobs = instance.size();
  if (chromosome.order.size() != jobs) return false;
  const auto serves = [&](Fleet fleet, MachineId machine, JobId job) {
    return machine < instance.machines(fleet).size() && instance.may_serve(fleet, machine, job);
  };
  std::vector<char> seen(jobs);
  Precedence::Frontier frontier(instance.precedence);
  for (const JobId job : chromosome.order) {
    if (job >= jobs || seen[job] || !frontier.is_open(job) ||
        !serves(Fleet::kTrucks, chromosome.trucks[job], job) ||
        !serves(Fleet::kYardCranes, chromosome.yard_cranes[job], job)) {
      return false;
    }
    seen[job] = true;
    frontier.finish(job, [](JobId) {});
  }
  return true;
}

void require_feasible(const Instance& instance, const Chromosome& chromosome) {
  if (!is_feasible(instance, chromosome))
    throw std::invalid_argument("the chromosome breaks a rule");
}

}  // namespace qyy
