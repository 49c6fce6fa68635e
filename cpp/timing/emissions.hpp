#pragma once

#include "model/carbon.hpp"
#include "model/chromosome.hpp"

namespace qyy {

// A plan's kilograms of CO2.
double emissions(const Instance& instance, const CarbonRates& rates, const Chromosome& plan);

}  // namespace qyy
