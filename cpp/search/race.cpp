#include "search/race.hpp"

#include <algorithm>
#include <utility>

#include "search/cooling.hpp"
#include "search/together.hpp"

namespace qyy {
namespace {

// Shares of the race. What these leave goes to the final.
constexpr double kWarmStartShare = 0.1;
constexpr double kHeatsShare = 0.3;
constexpr double kSemifinalsShare = 0.25;
constexpr double kOnlyBuildingShare = 0.2;  // where there is no time for heats
constexpr double kBuildingShareOfHeat = 0.3;
constexpr double kApartShareOfFinal = 0.2;  // where no heat has compared the starts

constexpr double kSweepsPerHeat = 800;
constexpr double kMostHeats = 24;
constexpr std::size_t kHeatsPerSemifinal = 3;
// A built plan anneals far better than that of dispatch, even from this far behind.
constexpr double kHopelessRatio = 1.2;

// Factors on the starting temperature.
constexpr double kWarmStartWarmth = 0.4;
constexpr double kHeatWarmth = 1.25;
constexpr double kHurriedWarmth = 0.7;

Design design_of(const Instance& instance, std::size_t entrant) {
  using enum Design;
  constexpr Design kUnordered[] = {kToured,  kYardLed, kToured, kToured,
                                   kQuayLed, kToured,  kToured, kYardLed};
  if (instance.precedence.empty()) return kUnordered[entrant % std::size(kUnordered)];
  return entrant % 4 == 3 ? kYardLed : kQuayLed;
}

class Race {
 public:
  Race(Workshop& workshop, double until)
      : shop_(workshop),
        no_prices_(Prices::none(workshop.instance.machine_count())),
        from_(workshop.budget.spent()),
        until_(until) {}

  void run(bool warm_start) {
    const double sweeps = shop_.sweeps_in_budget() * std::max(0.0, until_ - from_);
    const auto heats =
        static_cast<std::size_t>(std::min(sweeps * kHeatsShare / kSweepsPerHeat, kMostHeats));
    if (warm_start) {
      field_.push_back(shop_.best);
      anneal_field(kWarmStartShare, 1, kWarmStartWarmth);
    }
    if (heats < 2) {
      build(kOnlyBuildingShare);
      collect();
      return finish(kHurriedWarmth, kApartShareOfFinal);
    }
    for (std::size_t heat = 0; heat < heats; ++heat)
      run_heat(kHeatsShare / static_cast<double>(heats));
    anneal_field(kSemifinalsShare, std::max<std::size_t>(1, heats / kHeatsPerSemifinal), 1);
    finish(1, 0);
  }

 private:
  // The point in the budget at which a further `share` of the race, or all of it, is spent.
  double after(double share) {
    used_ = std::min(used_ + share, 1.0);
    return from_ + used_ * (until_ - from_);
  }

  void build(double share) {
    shop_.start([&](Chain& chain, std::size_t i) {
      chain.start_building(design_of(shop_.instance, entrants_ + i));
    });
    entrants_ += shop_.chains.size();
    shop_.stage(after(share),
                [](Chain& chain, std::size_t, double progress) { chain.build(progress); });
  }

  void anneal(double share, double warmth) {
    const Cooling cooling(shop_.instance, shop_.makespan());
    shop_.stage(after(share), [&](Chain& chain, std::size_t, double progress) {
      chain.anneal(cooling.at(progress, warmth));
    });
    collect();
  }

  void collect() {
    for (const Chain& chain : shop_.chains) {
      if (chain.best.exists() && !shop_.finished()) field_.push_back(chain.best);
    }
  }

  void run_heat(double share) {
    build(share * kBuildingShareOfHeat);
    shop_.start([&](Chain& chain, std::size_t) {
      chain.start_annealing(chain.best.exists() ? chain.best : shop_.best, no_prices_);
    });
    anneal(share * (1 - kBuildingShareOfHeat), kHeatWarmth);
  }

  // Empties the field, and gives its plans with the best first.
  std::vector<Incumbent> take_field() {
    std::vector<Incumbent> starts = std::exchange(field_, {});
    const auto has_hope = [&](const Incumbent& start) {
      return shop_.instance.scale.seconds(start.makespan) <= kHopelessRatio * shop_.makespan();
    };
    if (std::ranges::none_of(starts, has_hope)) starts.push_back(shop_.best);
    std::ranges::stable_sort(starts, {}, &Incumbent::makespan);
    return starts;
  }

  // Anneals the field's best plans, one for each chain in each of `rounds`, and drops the others.
  void anneal_field(double share, std::size_t rounds, double warmth) {
    const std::vector<Incumbent> starts = take_field();
    for (std::size_t round = 0; round < rounds; ++round) {
      shop_.start([&](Chain& chain, std::size_t i) {
        chain.start_annealing(starts[(round * shop_.chains.size() + i) % starts.size()],
                              no_prices_);
      });
      anneal(share / static_cast<double>(rounds), warmth);
    }
  }

  // One last cooling. For its first share `apart`, each chain has a plan of its own.
  void finish(double warmth, double apart) {
    const Cooling cooling(shop_.instance, shop_.makespan());
    const auto start = [&](std::size_t hands) {
      const std::vector<Incumbent> starts = take_field();
      shop_.start([&](Chain& chain, std::size_t i) {
        chain.start_annealing(starts[i / hands % starts.size()], no_prices_);
      });
    };
    const std::size_t hands = chains_per_plan(shop_);
    if (hands == 1) apart = 0;
    if (apart > 0) {
      start(1);
      shop_.stage(after(apart * (1 - used_)), [&](Chain& chain, std::size_t, double progress) {
        chain.anneal(cooling.at(apart * progress, warmth));
      });
      collect();
    }
    start(hands);
    anneal_together(shop_, until_, [&](double progress) {
      return cooling.at(apart + (1 - apart) * progress, warmth);
    });
  }

  Workshop& shop_;
  const Prices no_prices_;
  const double from_, until_;
  double used_ = 0;
  std::size_t entrants_ = 0;
  std::vector<Incumbent> field_;
};

}  // namespace

void race(Workshop& workshop, double until, bool warm_start) {
  if (!workshop.finished()) Race(workshop, until).run(warm_start);
}

}  // namespace qyy
