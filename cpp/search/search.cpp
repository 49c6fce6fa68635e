#include "search/search.hpp"

#include <algorithm>
#include <utility>

#include "proof/exhaustive.hpp"
#include "search/cooling.hpp"
#include "search/dispatch.hpp"
#include "search/economise.hpp"
#include "search/gentle.hpp"
#include "search/race.hpp"
#include "search/restore.hpp"

namespace qyy {
namespace {

constexpr double kIterationsBeforeProof = 10;
constexpr double kProofStepsPerIteration = 20'000;
constexpr double kProofShare = 0.8;
// Points in the budget at which a stage ends.
constexpr double kShareBeforeCarbon = 0.4;
constexpr double kShareBeforeFreeChanges = 0.35;
constexpr double kShareBeforeTidying = 0.98;

// A quick annealing first, since a good plan to beat spares most of the exhaustive search.
void prove(Workshop& shop, double until, SearchResult& result) {
  const Cooling cooling(shop.instance, shop.makespan());
  shop.start([&](Chain& chain, std::size_t) {
    chain.start_annealing(shop.best, Prices::none(shop.instance.machine_count()));
  });
  shop.stage(
      0.2 * until, [&](Chain& chain, std::size_t, double) { chain.anneal(cooling.at(0)); },
      kIterationsBeforeProof);
  if (shop.finished()) return;
  const Budget& budget = shop.budget;
  const Proof proof =
      search_exhaustively(shop.instance, shop.best.makespan, [&](std::size_t steps) {
        const auto iterations = budget.iterations();
        if (!iterations) return budget.expired() || budget.spent() > kProofShare * until;
        return budget.expired() || static_cast<double>(steps) >
                                       static_cast<double>(*iterations) * kProofStepsPerIteration;
      });
  result.shorter = proof.timetable;
  shop.known_makespan = shop.instance.scale.seconds(proof.makespan);
  if (proof.complete) {
    result.lower_bound = shop.known_makespan;
    shop.enough = shop.makespan();
  }
}

// Rates under which the least "CO2" is the least empty travel, with a yard crane's counted higher.
CarbonRates travel_only(const Instance& instance) {
  const std::size_t mobile = instance.trucks.size() + instance.yard_cranes.size();
  const std::vector<double> zero(instance.machine_count());
  CarbonRates rates{zero, zero, zero};
  for (std::size_t m = 0; m < mobile; ++m) rates.empty[m] = m < instance.trucks.size() ? 1 : 4;
  return rates;
}

}  // namespace

SearchResult search(const Instance& instance, const SearchSettings& settings, Budget& budget,
                    Team& team) {
  SearchResult result;
  if (instance.size() == 0) return result;
  result.lower_bound = settings.lower_bound;
  Workshop shop(instance, settings.seed, budget, team);
  shop.enough = settings.lower_bound;
  if (settings.initial) shop.offer(*settings.initial);
  const Tick initial = shop.best.makespan;
  shop.offer(dispatch(instance, budget, team));
  shop.record();

  const double until = settings.carbon ? kShareBeforeCarbon : kShareBeforeTidying;
  if (suits_exhaustive_search(instance)) prove(shop, until, result);
  if (settings.keep_assignments) shorten_gently(shop, *settings.initial, kShareBeforeFreeChanges);
  // A start that is in time needs no race. One that the race finds should have time to spare.
  const bool in_time = settings.max_makespan &&
                       instance.scale.seconds(initial) <= *settings.max_makespan + kMicrosecond;
  if (!in_time) race(shop, until, shop.best.makespan == initial);

  shop.goal = {shop.best.makespan, settings.carbon.value_or(travel_only(instance))};
  if (settings.max_makespan) {
    const double limit = std::min(*settings.max_makespan, instance.scale.seconds(kHorizon));
    shop.goal.deadline = instance.scale.ticks(limit + kMicrosecond / 2);
  }
  shop.offer(std::exchange(shop.best, {}).plan);
  if (settings.initial) shop.offer(*settings.initial);
  if (settings.carbon) {
    economise(shop);
  } else if (settings.keep_assignments) {
    shop.best.plan = restore_assignments(instance, shop.best.plan, *settings.initial);
  } else if (!result.shorter) {
    tidy(shop);
  }
  result.plan = std::move(shop.best.plan);
  result.co2 = shop.best.co2;
  return result;
}

}  // namespace qyy
