#pragma once

#include <optional>

#include "anneal/annealer.hpp"
#include "search/goal.hpp"
#include "search/tuner.hpp"

namespace qyy {

// One independent line of search. Each call does a fixed amount of work, so that a run counted in
// iterations does not depend on the clock or the threads.
class alignas(64) Chain {
 public:
  Chain(const Instance& instance, const Goal& goal, const Budget& budget, Random random);

  Incumbent best;

  // `progress` runs from 0 to 1 over a stage.
  void tune(double progress);
  // The tuner's best plan, or `fallback` if that is shorter.
  const Chromosome& tuned_or(const Incumbent& fallback) const;

  void start_annealing(const Chromosome& plan, const Prices& prices);
  void anneal(Heat heat);
  Annealer& annealer() { return *annealer_; }

 private:
  const Instance* instance_;
  const Goal* goal_;
  const Budget* budget_;
  Random random_;
  std::optional<Tuner> tuner_;
  std::optional<Annealer> annealer_;
  const Prices* prices_ = nullptr;
  Chromosome scratch_;
};

}  // namespace qyy
