#include "model/precedence.hpp"

#include <algorithm>
#include <numeric>
#include <stdexcept>

namespace qyy {

Precedence::Lists::Lists(std::size_t nodes, std::span<const Arc> arcs)
    : begin(nodes + 1), items(arcs.size()) {
  for (const auto& [from, to] : arcs) ++begin[from + 1];
  std::partial_sum(begin.begin(), begin.end(), begin.begin());
  auto next = begin;
  for (const auto& [from, to] : arcs) items[next[from]++] = to;
}

Precedence::Precedence(std::span<const Job> jobs, std::vector<std::int32_t> ranks,
                       std::span<const Arc> after)
    : ranks_(std::move(ranks)) {
  if (ranks_.size() != jobs.size()) throw std::invalid_argument("one rank is needed for each job");
  std::vector<Arc> arcs(after.begin(), after.end());
  std::vector<Arc> reversed;
  for (const auto& [earlier, then] : after) {
    if (std::max(earlier, then) >= jobs.size() ||
        jobs[earlier].quay_crane != jobs[then].quay_crane) {
      throw std::invalid_argument("'after' must join two jobs of one quay crane");
    }
    reversed.emplace_back(then, earlier);
  }

  std::vector<JobId> ranked;
  for (JobId job = 0; job < jobs.size(); ++job) {
    if (ranks_[job] < kNoRank) throw std::invalid_argument("a rank is negative");
    if (ranks_[job] != kNoRank) ranked.push_back(job);
  }
  const auto group = [&](JobId job) { return std::pair(jobs[job].quay_crane, ranks_[job]); };
  std::stable_sort(ranked.begin(), ranked.end(),
                   [&](JobId a, JobId b) { return group(a) < group(b); });

  auto nodes = static_cast<JobId>(jobs.size());
  for (std::size_t previous = 0, first = 0, end = 0; first < ranked.size();
       previous = first, first = end) {
    while (end < ranked.size() && group(ranked[end]) == group(ranked[first])) ++end;
    if (first == 0 || group(ranked[previous]).first != group(ranked[first]).first) continue;
    const JobId gate = nodes++;
    for (auto i = previous; i < first; ++i) arcs.emplace_back(ranked[i], gate);
    for (auto i = first; i < end; ++i) arcs.emplace_back(gate, ranked[i]);
  }

  successors_ = Lists(nodes, arcs);
  after_ = Lists(jobs.size(), reversed);
  predecessors_.assign(nodes, 0);
  for (const auto& [from, to] : arcs) ++predecessors_[to];
  if (feasible_order().size() != jobs.size()) throw std::invalid_argument("the order has a cycle");
}

std::vector<JobId> Precedence::feasible_order() const {
  Frontier frontier(*this);
  std::vector<JobId> reached;
  for (JobId job = 0; job < ranks_.size(); ++job) {
    if (frontier.is_open(job)) reached.push_back(job);
  }
  for (std::size_t i = 0; i < reached.size(); ++i) {
    frontier.finish(reached[i], [&](JobId job) { reached.push_back(job); });
  }
  return reached;
}

}  // namespace qyy
