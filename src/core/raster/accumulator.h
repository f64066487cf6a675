// Making one value for a cell out of the values that overlap it. The result does not depend on the
// order in which they come.
#pragma once

#include <cmath>
#include <unordered_map>
#include <vector>

#include "core/cell/id.h"
#include "core/raster/pixel_type.h"

namespace grid {

enum class Method { kMean, kSum, kMode, kNearest, kMin, kMax };

Method parse_method(std::string_view name);

// Sums are stored as doubles; the other methods keep the type.
inline PixelType result_type(Method method, PixelType source) {
  return method == Method::kSum ? PixelType::kFloat64 : source;
}

// A sum with twice the digits of a double, so that its order is lost in the last rounding.
class Sum {
 public:
  void add(double term) {
    const double sum = high_ + term;
    const double taken = sum - high_;
    low_ += (high_ - (sum - taken)) + (term - taken);
    high_ = sum;
  }
  double value() const { return std::isfinite(high_) ? high_ + low_ : high_; }

 private:
  double high_ = 0;
  double low_ = 0;
};

// The weight of each value in each of a number of cells.
class Votes {
 public:
  static constexpr size_t kMost = size_t{1} << 21;

  using Ballot = std::pair<size_t, double>;  // a slot and a value

  Sum& of(size_t slot, double value);
  void clear();
  bool empty() const { return votes_.empty(); }
  auto begin() const { return votes_.begin(); }
  auto end() const { return votes_.end(); }

 private:
  struct BallotHash {
    size_t operator()(const Ballot& ballot) const;
  };

  std::unordered_map<Ballot, Sum, BallotHash> votes_;
};

struct CellValue {
  Id cell;
  double value;
  double area;  // of the valid data in the cell, in square metres
};

// The running totals of a number of cells. It is a tally (see resample.h).
//
//     Accumulator totals(Method::kMean);
//     totals.reset(slots);
//     totals.add(slot, value, weight, whole, has_center);
//     totals.finish();
//     const double mean = totals.value(slot);
class Accumulator {
 public:
  using Row = CellValue;

  explicit Accumulator(Method method) : method_(method) {}

  bool needs_centers() const { return method_ == Method::kNearest; }
  bool needs_wholes() const { return method_ == Method::kSum; }

  void reset(size_t slots);

  // A sum takes `weight / whole` of the value.
  [[gnu::always_inline]] void add(size_t slot, double value, double weight, double whole,
                                  bool has_center) {
    Total& total = totals_[slot];
    total.weight.add(weight);
    switch (method_) {
      case Method::kMean:
        total.sum.add(value * weight);
        total.include(value);
        break;
      case Method::kSum:
        total.sum.add(value * (weight / whole));
        break;
      case Method::kMode:
        if (total.low > total.high) total.include(value);
        (value == total.low ? total.sum : votes_.of(slot, value)).add(weight);
        break;
      case Method::kNearest:
        if (has_center) total.include(value);
        break;
      case Method::kMin:
      case Method::kMax:
        if (weight > 0) total.include(value);
        break;
    }
  }

  // Call it once, after the last add() and before value().
  void finish();
  double weight(size_t slot) const { return totals_[slot].weight.value(); }

  // For a slot with some weight. It may still be no data.
  double value(size_t slot) const {
    const Total& total = totals_[slot];
    if (method_ == Method::kSum) return total.sum.value();
    if (total.low > total.high) return kNoData;
    if (method_ == Method::kMax) return total.high;
    if (method_ != Method::kMean || total.low == total.high) return total.low;
    return std::clamp(total.sum.value() / total.weight.value(), total.low, total.high);
  }

  template <class F>
  void give(size_t slot, Id cell, double area, F f) const {
    if (const double result = value(slot); !std::isnan(result)) f(Row{cell, result, area});
  }

 private:
  // Under mode, `low` is the first value seen and `sum` its weight. Others are in votes_.
  struct Total {
    Sum weight;
    Sum sum;
    double low = HUGE_VAL;
    double high = -HUGE_VAL;

    void include(double value) {
      low = std::min(low, value);
      high = std::max(high, value);
    }
  };

  Method method_;
  std::vector<Total> totals_;
  Votes votes_;
};

}  // namespace grid
