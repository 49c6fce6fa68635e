#include <tuple>

#include "anneal/annealer.hpp"
#include "bindings/bindings.hpp"

// Lets the tests compare the annealer's incremental values with a full decoding of their own.
namespace qyy::bindings {
namespace {

// Anneals hot for part of a sweep. Gives the plan, the soft makespan that the last accepted move
// was judged to have, the sum of the accepted moves' extra costs, and how many there were.
std::tuple<Chromosome, double, double, std::size_t> audit_moves(
    const Instance& instance, Chromosome plan, std::vector<double> empty_prices,
    std::vector<double> busy_prices, double softness, std::uint64_t seed) {
  require_feasible(instance, plan);
  if (instance.size() == 0 || !(softness > 0) || empty_prices.size() != instance.machine_count() ||
      busy_prices.size() != instance.machine_count()) {
    throw std::invalid_argument("the audit needs jobs, a softness, and prices for each machine");
  }
  const Prices prices{std::move(empty_prices), std::move(busy_prices)};
  Random random(seed);
  Annealer annealer(instance, prices, Random(random.next()));
  annealer.start_from(plan);
  annealer.sweep({softness / 2, softness, 0}, Budget(), 1 + random.below(instance.size()));
  annealer.copy_to(plan);
  const auto& ledger = annealer.ledger();
  return {plan, ledger.soft_makespan, ledger.extra_cost, ledger.accepted};
}

}  // namespace

void bind_audit(py::module_& module) {
  module.def("audit_moves", &audit_moves, "instance"_a, "plan"_a, "empty_prices"_a, "busy_prices"_a,
             "softness"_a, "seed"_a);
}

}  // namespace qyy::bindings
