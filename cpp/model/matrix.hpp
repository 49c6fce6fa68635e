#pragma once

#include <cstddef>
#include <vector>

namespace qyy {

template <class T>
class Matrix {
 public:
  Matrix() = default;
  Matrix(std::size_t rows, std::size_t columns, T fill = T{})
      : rows_(rows), columns_(columns), cells_(rows * columns, fill) {}

  T& operator()(std::size_t row, std::size_t column) { return cells_[row * columns_ + column]; }
  const T& operator()(std::size_t row, std::size_t column) const {
    return cells_[row * columns_ + column];
  }
  T* row(std::size_t index) { return cells_.data() + index * columns_; }
  const T* row(std::size_t index) const { return cells_.data() + index * columns_; }

  std::size_t rows() const { return rows_; }
  std::size_t columns() const { return columns_; }
  std::vector<T>& cells() { return cells_; }
  const std::vector<T>& cells() const { return cells_; }

 private:
  std::size_t rows_ = 0;
  std::size_t columns_ = 0;
  std::vector<T> cells_;
};

}  // namespace qyy
