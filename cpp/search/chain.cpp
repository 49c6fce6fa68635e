#include "search/chain.hpp"

#include "timing/decoder.hpp"

namespace qyy {
namespace {

// Each takes a millisecond or two.
constexpr std::size_t kTuningWork = 400'000;
constexpr std::size_t kAnnealingWork = 60'000;

}  // namespace

Chain::Chain(const Instance& instance, const Goal& goal, const Budget& budget, Random random)
    : instance_(&instance),
      goal_(&goal),
      budget_(&budget),
      random_(random),
      scratch_(instance.size()) {}

void Chain::tune(double progress) {
  if (!tuner_) tuner_.emplace(*instance_, Random(random_.next()));
  for (std::size_t work = 0; work < kTuningWork && !budget_->expired();)
    work += tuner_->step(progress, *budget_);
  if (tuner_->has_plan() && best.is_open_to(*goal_, tuner_->best_makespan())) {
    best.offer(*instance_, *goal_, tuner_->best(),
               Decoder(*instance_).makespan(tuner_->best().view()));
  }
}

const Chromosome& Chain::tuned_or(const Incumbent& fallback) const {
  const bool tuned = tuner_ && tuner_->has_plan() && tuner_->best_makespan() <= fallback.makespan;
  return tuned ? tuner_->best() : fallback.plan;
}

void Chain::start_annealing(const Chromosome& plan, const Prices& prices) {
  if (std::exchange(prices_, &prices) != &prices)
    annealer_.emplace(*instance_, prices, Random(random_.next()));
  annealer_->start_from(plan);
}

void Chain::anneal(Heat heat) {
  for (std::size_t work = 0; work < kAnnealingWork;) {
    work += annealer_->sweep(heat, *budget_);
    if (!best.is_open_to(*goal_, annealer_->makespan())) continue;
    annealer_->copy_to(scratch_);
    best.offer(*instance_, *goal_, scratch_, annealer_->makespan());
  }
}

}  // namespace qyy
