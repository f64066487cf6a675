// Statistics of pixels that count by the fraction of each that is inside something.
//
//     Summary summary;
//     summary.add(value, area, fraction);  // for each part of a pixel
//     summary.merge(other);                // of parts elsewhere
#pragma once

#include <algorithm>
#include <cmath>

namespace grid {

struct Summary {
  double area = 0;
  double count = 0;
  double sum = 0;
  double mean = 0;
  double scatter = 0;  // the squared distances from the mean, weighted by area
  double min = HUGE_VAL;
  double max = -HUGE_VAL;

  bool empty() const { return min > max; }
  double stddev() const { return std::sqrt(scatter / area); }

  // The area is positive.
  void add(double value, double part_area, double pixels) {
    merge({part_area, pixels, value * pixels, value, 0, value, value});
  }

  // By Chan's rule, which takes no difference of large sums.
  void merge(const Summary& other) {
    if (other.empty()) return;
    if (empty()) {
      *this = other;
      return;
    }
    const double apart = other.mean == mean ? 0 : other.mean - mean;
    const double weight = other.area / (area + other.area);
    scatter += other.scatter + apart * apart * weight * area;
    if (!std::isfinite(apart)) {
      mean = (1 - weight) * mean + weight * other.mean;
    } else {
      mean =
          weight > 0.5 ? other.mean - apart * (area / (area + other.area)) : mean + apart * weight;
    }
    area += other.area;
    count += other.count;
    sum += other.sum;
    min = std::min(min, other.min);
    max = std::max(max, other.max);
  }
};

}  // namespace grid
