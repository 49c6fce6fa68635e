#pragma once

#include <functional>

#include "search/workshop.hpp"

namespace qyy {

// How many chains share one plan when they anneal together: all, if the call is long enough.
std::size_t chains_per_plan(const Workshop& workshop);

// Anneals until the share `until` of the budget is spent. Each run of `chains_per_plan` chains
// works on the plan of its first, at heat(progress). All must have been started with the same
// prices.
void anneal_together(Workshop& workshop, double until, const std::function<Heat(double)>& heat);

}  // namespace qyy
