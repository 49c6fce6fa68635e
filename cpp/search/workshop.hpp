#pragma once

#include <deque>
#include <limits>

#include "run/team.hpp"
#include "search/chain.hpp"

namespace qyy {

// The chains of one search, the best plan among them, and the loop that spends the budget on them.
class Workshop {
 public:
  static constexpr double kUncounted = std::numeric_limits<double>::infinity();

  Workshop(const Instance& of, std::uint64_t seed, Budget& within, Team& team);

  const Instance& instance;
  Budget& budget;
  Goal goal;
  Incumbent best;
  std::deque<Chain> chains;
  // While only the makespan is sought, the work ends when it is this low.
  double enough = 0;
  // The history shows nothing longer than this, the makespan of a plan that is kept elsewhere.
  double known_makespan = std::numeric_limits<double>::infinity();

  void offer(const Chromosome& plan);
  double makespan() const { return instance.scale.seconds(best.makespan); }
  void record() { budget.record(std::min(makespan(), known_makespan)); }
  bool finished() const;

  // Calls start(chain, number) for every chain.
  template <class Start>
  void start(Start start_chain) {
    if (!finished())
      team_.for_each(chains.size(), [&](std::size_t i, int) { start_chain(chains[i], i); });
  }

  // Runs iterations of step(chain, number, progress) until the share `until` of the budget is
  // spent, or for `most_iterations`.
  template <class Step>
  void stage(double until, Step step, double most_iterations = kUncounted) {
    const double from = budget.spent();
    for (double done = 0; !finished(); ++done) {
      const double spent = budget.spent();
      if (spent >= until || done >= most_iterations) return;
      const double progress = std::max((spent - from) / (until - from), done / most_iterations);
      team_.for_each(chains.size(), [&](std::size_t i, int) {
        if (!budget.expired()) step(chains[i], i, progress);
      });
      for (const Chain& chain : chains) {
        if (chain.best.exists() && best.is_beaten_by(goal, chain.best.makespan, chain.best.co2))
          best = chain.best;
      }
      record();
    }
  }

  // About how many sweeps each chain could make with the whole budget.
  double sweeps_in_budget() const;

 private:
  Team& team_;
};

}  // namespace qyy
