#include "ga/selection.hpp"

#include <algorithm>
#include <bit>

namespace qyy {

Selection::Selection(std::size_t population, std::size_t elites, std::size_t most_candidates)
    : population_(population), elites_(elites), newest_(std::bit_ceil(2 * most_candidates)) {
  distinct_.reserve(most_candidates);
  wheel_.reserve(most_candidates);
  chosen_.reserve(population);
}

std::span<const std::uint32_t> Selection::operator()(std::span<const Tick> makespans,
                                                     Random& random) {
  chosen_.clear();
  take_elites(makespans);
  spin_roulette(makespans, random);
  return chosen_;
}

// This runs on one thread while the others wait, so equal makespans are dropped before sorting.
void Selection::take_elites(std::span<const Tick> makespans) {
  constexpr std::uint32_t kEmpty = ~std::uint32_t{0};
  std::fill(newest_.begin(), newest_.end(), kEmpty);
  distinct_.clear();
  const std::size_t mask = newest_.size() - 1;
  for (auto index = static_cast<std::uint32_t>(makespans.size()); index-- > 0;) {
    const Tick makespan = makespans[index];
    std::size_t cell = (static_cast<std::uint64_t>(makespan) * 0x9e3779b97f4a7c15 >> 32) & mask;
    while (newest_[cell] != kEmpty && makespans[newest_[cell]] != makespan)
      cell = (cell + 1) & mask;
    if (newest_[cell] != kEmpty) continue;
    newest_[cell] = index;
    distinct_.emplace_back(makespan, index);
  }
  std::sort(distinct_.begin(), distinct_.end());
  for (std::size_t i = 0; i < std::min(elites_, distinct_.size()); ++i) {
    chosen_.push_back(distinct_[i].second);
  }
}

void Selection::spin_roulette(std::span<const Tick> makespans, Random& random) {
  wheel_.clear();
  double total = 0;
  for (const Tick makespan : makespans) {
    wheel_.push_back(total += 1.0 / static_cast<double>(std::max<Tick>(makespan, 1)));
  }
  while (chosen_.size() < population_) {
    const auto slice = std::upper_bound(wheel_.begin(), wheel_.end() - 1, random.uniform() * total);
    chosen_.push_back(static_cast<std::uint32_t>(slice - wheel_.begin()));
  }
}

}  // namespace qyy
