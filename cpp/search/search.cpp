#include "search/search.hpp"

#include <algorithm>
#include <numeric>

#include "proof/exhaustive.hpp"
#include "run/knob.hpp"
#include "search/chain.hpp"
#include "search/dispatch.hpp"

namespace qyy {
namespace {

// A run counted in iterations must not depend on the threads, so its chains are fixed.
constexpr std::size_t kCountedChains = 4;
constexpr std::size_t kChainMemory = 500'000'000;  // bytes, for all of them
constexpr std::size_t kProofStepsPerIteration = 20'000;
constexpr std::size_t kIterationsBeforeProof = 10;
constexpr double kMicrosecond = 1e-6;

std::size_t chain_count(const Instance& instance, const Budget& budget, const Team& team) {
  const std::size_t bytes =
      32 * instance.locations() * instance.locations() + 200 * instance.size();
  const std::size_t wanted = budget.iterations() ? kCountedChains : team.size();
  return std::clamp<std::size_t>(kChainMemory / (bytes + 1), 1, wanted);
}

// The length of a typical job, as a share of the 300 s for which the heats were tuned.
double time_unit(const Instance& instance) {
  double total = 0;
  for (JobId id = 0; id < instance.size(); ++id) {
    const auto& times = instance.seconds.jobs[id];
    const Location elsewhere = instance.jobs[(id + 1) % instance.size()].block;
    const double roll = instance.seconds.gantry(instance.jobs[id].block, elsewhere);
    total += std::max(times.yard_lift + times.quay_lift + times.drive, std::min(roll, 1e4));
  }
  return std::max(total / static_cast<double>(instance.size()), 1e-3) / 300;
}

class Search {
 public:
  Search(const Instance& instance, const SearchSettings& settings, Budget& budget, Team& team)
      : instance_(instance),
        settings_(settings),
        budget_(budget),
        team_(team),
        unit_(time_unit(instance)) {
    result_.lower_bound = settings.lower_bound;
    for (std::size_t i = 0; i < chain_count(instance, budget, team); ++i) {
      chains_.emplace_back(instance, goal_, budget, Random(settings.seed, i));
    }
    const std::size_t trucks = instance.trucks.size(), cranes = instance.yard_cranes.size();
    travel_.empty.assign(trucks, KNOB(PT, 0.45) / static_cast<double>(trucks));
    travel_.empty.resize(trucks + cranes + instance.quay_cranes(),
                         KNOB(PY, 1) / static_cast<double>(cranes));
    travel_.busy.resize(travel_.empty.size());
  }

  SearchResult run() {
    Decoder decoder(instance_);
    if (settings_.initial) offer(*settings_.initial, decoder);
    offer(dispatch(instance_, budget_, team_), decoder);
    record();
    shorten(settings_.carbon ? 0.5 : 1);
    if (settings_.carbon) decarbonise(decoder);
    result_.plan = std::move(best_.plan);
    result_.co2 = best_.co2;
    return std::move(result_);
  }

 private:
  void offer(const Chromosome& plan, Decoder& decoder) {
    best_.offer(instance_, goal_, plan, decoder.makespan(plan.view()));
  }

  double makespan() const { return instance_.scale.seconds(best_.makespan); }
  void record() {
    budget_.record(result_.shorter ? std::min(result_.shorter->makespan, makespan()) : makespan());
  }

  bool finished() const {
    if (budget_.exhausted()) return true;
    if (goal_.carbon) return false;
    const double enough = std::max(result_.lower_bound, settings_.max_makespan.value_or(0));
    return exhausted_chromosomes_ || makespan() <= enough + kMicrosecond;
  }

  // Runs iterations until the budget's `until` is spent. `step` gets a chain, its number, and the
  // stage's own progress.
  template <class Step>
  void stage(double until, Step step, std::size_t most_iterations = ~std::size_t{0}) {
    const double from = budget_.spent();
    for (double spent = from; spent < until && !finished() && most_iterations-- > 0;
         spent = budget_.spent()) {
      const double progress = (spent - from) / (until - from);
      team_.for_each(chains_.size(), [&](std::size_t i, int) {
        if (!budget_.expired()) step(chains_[i], i, progress);
      });
      for (Chain& chain : chains_) {
        if (best_.is_beaten_by(goal_, chain.best.makespan, chain.best.co2)) best_ = chain.best;
      }
      record();
    }
  }

  template <class Start>
  void start_chains(const Prices& prices, Start start) {
    if (finished()) return;
    team_.for_each(chains_.size(), [&](std::size_t i, int) {
      chains_[i].start_annealing(start(chains_[i]), prices);
    });
  }

  void tune(double until) {
    stage(until, [](Chain& chain, std::size_t, double progress) { chain.tune(progress); });
  }

  Heat heat(double progress) const {
    const double cranes =
        static_cast<double>(std::min(instance_.yard_cranes.size(), instance_.size()));
    // A new softness means new tables, so it changes in steps.
    const double step = std::floor(progress * 16) / 15;
    return {unit_ * 4 / cranes * geometric(KNOB(T0, 8), KNOB(T1, 1), progress),
            unit_ * geometric(KNOB(S0, 25), KNOB(S1, 15), step),
            geometric(KNOB(C0, 0.5), KNOB(C1, 0.25), progress)};
  }

  void anneal(double until) {
    start_chains(travel_, [&](Chain& chain) -> const Chromosome& { return chain.tuned_or(best_); });
    stage(until, [&](Chain& chain, std::size_t, double progress) { chain.anneal(heat(progress)); });
  }

  void shorten(double until) {
    if (suits_exhaustive_search(instance_)) prove(until);
    tune(0.01 * until);
    anneal(0.04 * until);
    tune(0.12 * until);
    anneal(until);
  }

  void prove(double until) {
    start_chains(travel_, [&](Chain&) -> const Chromosome& { return best_.plan; });
    stage(
        0.2 * until, [&](Chain& chain, std::size_t, double) { chain.anneal(heat(0)); },
        kIterationsBeforeProof);
    if (finished()) return;
    const auto steps = static_cast<double>(budget_.iterations().value_or(~std::uint64_t{0})) *
                       kProofStepsPerIteration;
    const Proof proof = search_exhaustively(instance_, best_.makespan, [&](std::size_t taken) {
      return static_cast<double>(taken) > steps || budget_.expired() ||
             budget_.elapsed() > 0.8 * until * budget_.time_limit();
    });
    result_.shorter = proof.timetable;
    if (proof.complete) {
      result_.lower_bound = instance_.scale.seconds(proof.makespan);
      exhausted_chromosomes_ = true;
    }
  }

  void decarbonise(Decoder& decoder);

  const Instance& instance_;
  const SearchSettings& settings_;
  Budget& budget_;
  Team& team_;
  const double unit_;
  Goal goal_;
  Prices travel_, fuel_;
  std::vector<Chain> chains_;
  Incumbent best_;
  SearchResult result_;
  bool exhausted_chromosomes_ = false;
};

void Search::decarbonise(Decoder& decoder) {
  const CarbonRates& rates = *settings_.carbon;
  const double limit =
      std::min(settings_.max_makespan.value_or(0), instance_.scale.seconds(kHorizon));
  goal_ = {
      settings_.max_makespan ? instance_.scale.ticks(limit + kMicrosecond / 2) : best_.makespan,
      rates};
  offer(std::exchange(best_, {}).plan, decoder);
  if (settings_.initial) offer(*settings_.initial, decoder);

  // Work is priced above the idling that it replaces, and in seconds of the whole call's idling.
  double standing = std::accumulate(rates.idle.begin(), rates.idle.end(), rates.ship);
  standing = std::max(
      {standing, 0.2 * std::accumulate(rates.empty.begin(), rates.empty.end(), 0.0), 1e-12});
  for (std::size_t m = 0; m < rates.idle.size(); ++m) {
    fuel_.empty.push_back((rates.empty[m] - rates.idle[m]) / standing);
    fuel_.busy.push_back((rates.busy[m] - rates.idle[m]) / standing);
  }
  for (Chain& chain : chains_) chain.best = best_;
  start_chains(fuel_, [&](Chain&) -> const Chromosome& { return best_.plan; });
  std::vector<double> weights(chains_.size(), 1);
  stage(1, [&](Chain& chain, std::size_t i, double progress) {
    const Heat base = heat(0.4 + 0.6 * progress);
    chain.anneal(
        {base.temperature * geometric(1, KNOB(KT, 0.3), progress), base.softness, weights[i]});
    // The price of fuel against time rises while the deadline is met, and falls while it is not.
    const bool in_time = chain.annealer().makespan() <= goal_.deadline;
    weights[i] = std::clamp(weights[i] * (in_time ? 1.03 : 0.97), 0.3, KNOB(KW, 5));
  });
}

}  // namespace

SearchResult search(const Instance& instance, const SearchSettings& settings, Budget& budget,
                    Team& team) {
  if (instance.size() == 0) return {};
  return Search(instance, settings, budget, team).run();
}

}  // namespace qyy
