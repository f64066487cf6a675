// Where a search puts its areas, whatever it then asks of them.
#pragma once

#include <string_view>

#include "core/cover/circle.h"
#include "core/shape/shape.h"

namespace grid {

// How a cell must lie to an area that is a cell or a region.
enum class Predicate : uint8_t { kOverlaps, kWithin, kContains };

class AreaStore {
 public:
  virtual ~AreaStore() = default;

  // Areas are added before any question, or after clear().
  virtual void add_shape(Shape shape) = 0;                  // cell && shape
  virtual void add_circle(const Circle& circle) = 0;        // its centre is in the circle
  virtual void add_buffer(Shape shape, double meters) = 0;  // or that near a shape
  virtual void add_region(std::string_view packed) = 0;
  virtual void add_cell(Id cell) = 0;
  virtual void add_box(const Box& box) = 0;  // it meets the box, or nearly so
  virtual void clear() = 0;

  virtual uint32_t size() const = 0;
  // A box that every matching cell meets; all longitudes if it would cross 180.
  virtual Box bounds() const = 0;
  // Bytes that the areas take, with what the trie needs at the least.
  virtual size_t load() const = 0;
  virtual size_t memory() const = 0;
  virtual size_t peak_memory() const = 0;
  // When it passes this, the index forgets what it has grown.
  virtual void set_memory_limit(size_t bytes) = 0;
  virtual uint64_t exact_tests() const = 0;
};

}  // namespace grid
