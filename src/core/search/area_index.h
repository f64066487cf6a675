// An index of many areas, which tells those that a cell matches. Joins, scans and GiST all use it.
//
//   auto index = make_area_index<Qtm>(Predicate::kOverlaps, 64 << 20);
//   for (const Shape& zone : zones) index->add_shape(zone);  // numbered from 0
//   index->find(cell, SIZE_MAX, matches);
//
// It is a trie over ids that takes two levels in a step, and grows only where it is asked often.
#pragma once

#include <memory>
#include <vector>

#include "core/base/pod_vector.h"
#include "core/cover/circle.h"
#include "core/shape/shape.h"

namespace grid {

// How a cell must lie to an area that is a cell or a region.
enum class Predicate : uint8_t { kOverlaps, kWithin, kContains };

// The next ids that may match, for a walk over sorted ids.
struct Run {
  IdRange ids;
  bool certain;  // all of them do
  Id reach;      // the end of this run and of those close behind it, which are best read together
};

// What a walk knows of the ids that it will meet.
struct WalkHints {
  int coarsest_level = 0;
  double rows = 1e9;
};

// An allowance of work, in units of roughly ten nanoseconds.
struct Effort {
  int64_t left;

  bool spend(int64_t work) {
    if (work > left) return false;
    left -= work;
    return true;
  }
};

class AreaIndex {
 public:
  virtual ~AreaIndex() = default;

  // Areas are added before any question, or after clear().
  virtual void add_shape(Shape shape) = 0;                  // cell && shape
  virtual void add_circle(const Circle& circle) = 0;               // its centre is in the circle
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

  // Appends the numbers of the first matching areas, in order, and no more than `most`.
  virtual void find(Id cell, size_t most, PodVector<uint32_t>& areas) = 0;
  // The same for several cells, whose waits for memory then overlap. ends[i] is the size of `areas`
  // after those of cells[i]. A cell of 0 matches nothing.
  virtual void find_all(const Id* cells, size_t count, size_t most, PodVector<uint32_t>& areas,
                        uint32_t* ends) = 0;
  // After a question: those whose flag is set match nothing from now on.
  virtual void retire(const bool* flags) = 0;
  virtual bool matches(Id cell) = 0;

  // Nothing if no id from `from` on can match.
  virtual std::optional<Run> next_run(Id from, const WalkHints& hints) = 0;
  // Grows the trie, largest cells first, until about so many are partly in an area.
  virtual void split_evenly(size_t leaves) = 0;

  // For use under a lock. These stay within the effort, and answer kPartial or true if it runs out.
  virtual Fit try_match(Id cell, Effort& effort) = 0;
  virtual bool may_match(IdRange range, Effort& effort) = 0;
  // Beforehand: grows the trie where a step would take more than `step`.
  virtual void prepare_steps(int64_t step, Effort effort) = 0;
};

template <class G>
std::unique_ptr<AreaIndex> make_area_index(Predicate predicate, size_t memory_limit);

}  // namespace grid
