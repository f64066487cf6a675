// The cell types: text, binary, level modifiers, and making a cell from an id or a position.
#include "core/base/bytes.h"
#include "pg/postgis/shapes.h"

extern "C" {
#include "utils/array.h"
#include "utils/geo_decls.h"
}

namespace grid::pg {

// The cell as a value of type T(modifier).
template <class G>
static Id with_modifier(Id cell, int32_t modifier) {
  if (modifier < 0) return cell;
  if (level_of<G>(cell) < modifier) {
    throw Error(Fault::kBadArgument,
                "cell " + address<G>(cell) + " of level " + std::to_string(level_of<G>(cell)) +
                    " is too coarse for type " + std::string(G::kName) + "(" +
                    std::to_string(modifier) + ")",
                G::kNotation.roots[0] == '0'
                    ? "Use grid_children to get its cells of that level. If the address has been "
                      "read as a number, it may have lost leading zeros: export it with grid_label."
                    : "Use grid_children to get its cells of that level.");
  }
  return parent_at<G>(cell, modifier);
}

GRID_FUNCTION_PER_GRID(in) { return with_modifier<G>(parse<G>(call.cstring(0)), call.integer(2)); }

GRID_FUNCTION_PER_GRID(out) {
  auto* text = static_cast<char*>(allocate(kLongestAddress + 1));
  *write_address(G::kNotation, call.cell(0), text) = '\0';
  return CStringGetDatum(text);
}

GRID_FUNCTION_PER_GRID(label) {
  return bytes_datum(label_prefix(G::kNotation) + address<G>(call.cell(0)));
}

GRID_FUNCTION_PER_GRID(recv) {
  ByteReader in(call.message(0), "binary cell", ByteOrder::kBig);
  const Id cell = checked_id<G>(in.read<int64_t>(), true);
  in.expect_end();
  return with_modifier<G>(cell, call.integer(2));
}

GRID_FUNCTION_PER_GRID(typmod_in) {
  int count = 0;
  const int32* modifiers =
      server([&] { return ArrayGetIntegerTypmods(DatumGetArrayTypeP(call.datum(0)), &count); });
  if (count != 1) {
    throw Error(
        Fault::kBadArgument,
        "type " + std::string(G::kName) + " takes one modifier, not " + std::to_string(count),
        "The modifier is the level, as in " + std::string(G::kName) + "(12).");
  }
  return Int32GetDatum(checked_level<G>(modifiers[0]));
}

GRID_FUNCTION_PER_GRID(apply_typmod) {
  return with_modifier<G>(call.cell(0), call.integer(1) < 0 ? -1 : call.level<G>(1));
}

GRID_FUNCTION_PER_GRID(from_id) { return checked_id<G>(call.bigint(0)); }

GRID_FUNCTION_PER_GRID(from_lonlat) {
  return cell_at<G>({call.real(0), call.real(1)}, call.level<G>(2));
}

GRID_FUNCTION_PER_GRID(from_builtin_point) {
  const auto* p = call.pointer<::Point>(0);
  return cell_at<G>({p->x, p->y}, call.level<G>(1));
}

GRID_FUNCTION_PER_GRID(from_point) {
  static const std::string hint =
      "Use " + std::string(G::kName) +
      "_cover for the cells of a shape, ST_Dump for each of several points, or "
      "ST_PointOnSurface for one that stands for it.";
  const int level = call.level<G>(1);
  const std::optional<LonLat> p = shape_reader(call, 0).point(call.datum(0), hint.c_str());
  return p ? cell_at<G>(*p, level) : call.null();
}

}  // namespace grid::pg
