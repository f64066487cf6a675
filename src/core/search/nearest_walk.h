// The rows of a sorted index in order of distance.
//
//   auto walk = make_nearest_walk<Qtm>(rows, hints, 64 << 20);
//   walk->start(point);
//   while (const auto found = walk->next()) ...
//
// It is a best-first search of the cell hierarchy, in which a cell is read from the index when it
// is the nearest thing left, and split if it has many rows. What has been read is kept for the
// next start, so that a loop over many origins reads each part of the index once.
#pragma once

#include <string>
#include <string_view>

#include "core/search/run_finder.h"
#include "core/shape/distance.h"

namespace grid {

struct IndexRow {
  Id cell;
  // The source's own.
  uint64_t place;
  std::string more;
};

class RowSource {
 public:
  virtual ~RowSource() = default;
  // Appends the first rows of the range, in order, and no more than `most`.
  virtual void read(IdRange range, size_t most, std::vector<IndexRow>& rows) = 0;
};

class NearestWalk {
 public:
  virtual ~NearestWalk() = default;

  struct Found {
    Id cell;
    // The cell has too many rows to keep: they all come now, and the caller reads them.
    bool is_crowd;
    uint64_t place;
    std::string_view more;
  };

  virtual void start(LonLat origin) = 0;
  // The shape must last until the next start.
  virtual void start(const ShapeDistance& origin) = 0;
  // Valid until the next call.
  virtual std::optional<Found> next() = 0;
  // Before a start, if the source's rows have changed.
  virtual void forget() = 0;
};

template <class G>
std::unique_ptr<NearestWalk> make_nearest_walk(RowSource& source, const WalkHints& hints,
                                               size_t memory_limit);

}  // namespace grid
