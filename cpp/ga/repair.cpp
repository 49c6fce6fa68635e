#include "ga/repair.hpp"

#include <numeric>
#include <utility>

namespace qyy {

OrderRepair::OrderRepair(const Instance& instance)
    : instance_(&instance),
      frontier_(instance.precedence),
      first_of_crane_(instance.quay_cranes() + 1),
      cursor_(first_of_crane_.size()),
      by_crane_(instance.size()),
      deferred_(instance.size()) {
  for (const Job& job : instance.jobs) ++first_of_crane_[job.quay_crane + 1];
  std::partial_sum(first_of_crane_.begin(), first_of_crane_.end(), first_of_crane_.begin());
}

void OrderRepair::operator()(std::span<JobId> order) {
  if (instance_->precedence.empty()) return;
  frontier_.reset();
  cursor_ = first_of_crane_;
  for (const JobId job : order) {
    if (!frontier_.is_open(job)) {
      deferred_[job] = true;
      continue;
    }
    std::size_t& end = cursor_[instance_->jobs[job].quay_crane];
    std::size_t next = end;
    by_crane_[end++] = job;
    for (; next < end; ++next) {
      frontier_.finish(by_crane_[next], [&](JobId opened) {
        if (std::exchange(deferred_[opened], false)) by_crane_[end++] = opened;
      });
    }
  }
  cursor_ = first_of_crane_;
  for (JobId& job : order) job = by_crane_[cursor_[instance_->jobs[job].quay_crane]++];
}

}  // namespace qyy
