// Bounds for range partitions.
#include "core/index/partition.h"
#include "pg/base/stream.h"

namespace grid::pg {

template <class G>
static std::string bound_text(std::optional<Id> bound, const char* open) {
  return bound ? "'" + address<G>(*bound) + "'" : open;
}

GRID_FUNCTION_PER_GRID(partition_bounds) {
  const auto start = [call] {
    return Items(
        balanced_partitions(call.cells(0), call.integer(1), G::kFinest - call.level<G>(2)));
  };
  return stream(call, start, [call](const Partition& p) {
    const std::string clause = "FOR VALUES FROM (" + bound_text<G>(p.low, "MINVALUE") + ") TO (" +
                               bound_text<G>(p.high, "MAXVALUE") + ")";
    return call.row(
        {Int32GetDatum(p.number), p.low, p.high, Int64GetDatum(p.sampled), bytes_datum(clause)});
  });
}

}  // namespace grid::pg
