#pragma once

#include <cmath>

// exp and log from arithmetic alone. The C library's differ in the last bit between platforms,
// which would be enough to change what a seed gives.
namespace qyy {

inline constexpr double kLn2 = 0.6931471805599453;

inline double exponential(double x) {
  if (x < -700) return 0;
  const double doublings = std::floor((x < 700 ? x : 700) / kLn2 + 0.5);
  const double rest = (x < 700 ? x : 700) - doublings * kLn2;
  double sum = 1;
  for (int term = 12; term > 0; --term) sum = 1 + sum * (rest * (1.0 / term));
  return std::ldexp(sum, static_cast<int>(doublings));
}

// For x above zero.
inline double logarithm(double x) {
  int doublings = 0;
  const double scaled = std::frexp(x, &doublings) * 1.4142135623730951;
  const double ratio = (scaled - 1) / (scaled + 1);
  double sum = 0;
  for (int odd = 19; odd > 0; odd -= 2) sum = 1.0 / odd + sum * (ratio * ratio);
  return 2 * ratio * sum + (doublings - 0.5) * kLn2;
}

}  // namespace qyy
