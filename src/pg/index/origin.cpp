#include "pg/index/origin.h"

#include "pg/base/datum_cache.h"
#include "pg/postgis/shapes.h"

namespace grid::pg {
namespace {

// Known by the address of its own copy of the value.
class PreparedOrigin {
 public:
  static auto& all() {
    static auto* origins = new std::unordered_map<Datum, const ShapeDistance*>;
    return *origins;
  }

  PreparedOrigin(std::string_view bytes, Shape shape)
      : value_(std::string(VARHDRSZ, '\0').append(bytes)), distance_(std::move(shape)) {
    SET_VARSIZE(value_.data(), value_.size());
    all()[datum()] = &distance_;
  }
  ~PreparedOrigin() { all().erase(datum()); }

  Datum datum() const { return PointerGetDatum(value_.data()); }
  size_t memory() const { return value_.size() + distance_.memory(); }

 private:
  std::string value_;
  ShapeDistance distance_;
};

}  // namespace

const ShapeDistance* prepared_origin(Datum shape) {
  const auto found = PreparedOrigin::all().find(shape);
  return found == PreparedOrigin::all().end() ? nullptr : found->second;
}

GRID_FUNCTION(grid_origin) {
  if (is_small_origin(call.datum(0))) return call.datum(0);
  const auto prepare = [call](Datum value) {
    return std::make_unique<PreparedOrigin>(bytes_of(value), shape_reader(call, 0).shape(value));
  };
  return prepared<PreparedOrigin>(call, 0, prepare).datum();
}

}  // namespace grid::pg
