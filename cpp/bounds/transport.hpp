#pragma once

#include <cstdint>
#include <vector>

#include "model/matrix.hpp"

namespace qyy {

// The least cost of sending every row's supply to meet every column's demand, for costs from zero
// to infinity and equal totals. On a very large table it stops early, with a value below the least.
double least_transport_cost(const Matrix<double>& cost, std::vector<std::int64_t> supply,
                            std::vector<std::int64_t> demand);

}  // namespace qyy
