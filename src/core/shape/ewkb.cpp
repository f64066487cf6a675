#include "core/shape/ewkb.h"

#include "core/bytes.h"
#include "core/cancel.h"

namespace grid {
namespace {

enum Kind : uint32_t {
  kPoint = 1,
  kLineString = 2,
  kPolygon = 3,
  kMultiPoint = 4,
  kMultiLineString = 5,
  kMultiPolygon = 6,
  kCollection = 7,
  kPolyhedralSurface = 15,
  kTin = 16,
  kTriangle = 17,
};

constexpr std::array<const char*, 18> kKindNames = {"Geometry",
                                                    "Point",
                                                    "LineString",
                                                    "Polygon",
                                                    "MultiPoint",
                                                    "MultiLineString",
                                                    "MultiPolygon",
                                                    "GeometryCollection",
                                                    "CircularString",
                                                    "CompoundCurve",
                                                    "CurvePolygon",
                                                    "MultiCurve",
                                                    "MultiSurface",
                                                    "Curve",
                                                    "Surface",
                                                    "PolyhedralSurface",
                                                    "Tin",
                                                    "Triangle"};

constexpr uint32_t kHasZ = 0x80000000;
constexpr uint32_t kHasM = 0x40000000;
constexpr uint32_t kHasSrid = 0x20000000;
constexpr int32_t kWgs84 = 4326;

class Parser {
 public:
  explicit Parser(std::string_view ewkb) : in_(ewkb, "EWKB") {}

  uint32_t read_header() {
    const auto order = in_.read<uint8_t>();
    if (order > 1) in_.refuse("The byte order mark is " + std::to_string(order) + ".");
    in_.set_order(order == 1 ? ByteOrder::kLittle : ByteOrder::kBig);
    const auto type = in_.read<uint32_t>();
    extra_bytes_ = ((type & kHasZ) != 0 ? 8 : 0) + ((type & kHasM) != 0 ? 8 : 0);
    const int32_t srid = (type & kHasSrid) != 0 ? in_.read<int32_t>() : 0;
    if (srid != 0 && srid != kWgs84) {
      throw Error(Fault::kBadArgument,
                  "SRID " + std::to_string(srid) + " is not WGS84 longitude and latitude",
                  "Convert the shape with ST_Transform(geom, 4326).");
    }
    const uint32_t kind = type & ~(kHasZ | kHasM | kHasSrid);
    if (kind == 0 || kind >= kKindNames.size()) {
      in_.refuse("The shape type " + std::to_string(kind) + " is unknown.");
    }
    return kind;
  }

  std::optional<LonLat> read_lone_point() {
    const LonLat p = read_position();
    if (std::isnan(p.lon) && std::isnan(p.lat)) return std::nullopt;
    return checked(p);
  }

  void read_into(Shape& shape, int nesting) {
    poll_cancel();
    const uint32_t kind = read_header();
    switch (kind) {
      case kPoint:
        if (const auto p = read_lone_point()) shape.lines.push_back({*p});
        break;
      case kLineString:
        if (Line line = read_line(); !line.empty()) shape.lines.push_back(std::move(line));
        break;
      case kPolygon:
      case kTriangle:
        if (Polygon rings = read_rings(); !rings.empty()) {
          shape.polygons.push_back(std::move(rings));
        }
        break;
      case kMultiPoint:
      case kMultiLineString:
      case kMultiPolygon:
      case kCollection:
      case kPolyhedralSurface:
      case kTin:
        if (nesting == kMaxShapeNesting) {
          throw Error(Fault::kTooLarge,
                      "collections are nested more than " + std::to_string(nesting) + " deep",
                      "Flatten the shape with ST_Dump and ST_Collect.");
        }
        for (size_t parts = in_.read_count(9); parts > 0; --parts) read_into(shape, nesting + 1);
        break;
      default:
        throw Error(Fault::kUnsupported,
                    std::string("curved shapes such as ") + kKindNames[kind] + " are not supported",
                    "Convert the shape with ST_CurveToLine.");
    }
  }

  void expect_end() const { in_.expect_end(); }

 private:
  LonLat read_position() {
    const LonLat p{in_.read<double>(), in_.read<double>()};
    in_.take(extra_bytes_);
    return p;
  }

  Line read_line() {
    Line line(in_.read_count(16 + extra_bytes_));
    for (LonLat& p : line) {
      poll_cancel();
      p = checked(read_position());
    }
    return line;
  }

  Polygon read_rings() {
    Polygon rings;
    for (size_t count = in_.read_count(4); count > 0; --count) {
      Line ring = read_line();
      if (ring.empty()) continue;
      if (ring.front() != ring.back()) ring.push_back(ring.front());
      rings.push_back(std::move(ring));
    }
    return rings;
  }

  ByteReader in_;
  size_t extra_bytes_ = 0;
};

// Fills a string whose size is known beforehand.
class Writer {
 public:
  explicit Writer(size_t size) : out_(size, '\0') {}

  static constexpr size_t kHeaderSize = 5;
  static constexpr size_t kSridSize = 4;

  static size_t size_of(const Polygon& polygon) {
    size_t size = kHeaderSize + 4;
    for (const Line& ring : polygon) size += 4 + 16 * ring.size();
    return size;
  }

  template <class T>
  void put(T value) {
    store(&out_[at_], value);
    at_ += sizeof value;
  }

  // The outermost shape has the SRID.
  void put_header(Kind kind) {
    const bool outermost = at_ == 0;
    put<uint8_t>(1);
    put<uint32_t>(kind | (outermost ? kHasSrid : 0));
    if (outermost) put(kWgs84);
  }

  void put_polygon(const Polygon& polygon) {
    put_header(kPolygon);
    put<uint32_t>(polygon.size());
    for (const Line& ring : polygon) put_line(ring);
  }

  void put_line(const Line& line) {
    put<uint32_t>(line.size());
    for (const LonLat p : line) {
      poll_cancel();
      put(p.lon);
      put(p.lat);
    }
  }

  std::string finish() { return std::move(out_); }

 private:
  std::string out_;
  size_t at_ = 0;
};

}  // namespace

Shape read_shape(std::string_view ewkb, Edges edges) {
  Shape shape{edges, {}, {}};
  Parser parser(ewkb);
  parser.read_into(shape, 0);
  parser.expect_end();
  return shape;
}

bool is_point(std::string_view ewkb) { return Parser(ewkb).read_header() == kPoint; }

std::optional<LonLat> read_point(std::string_view ewkb, const char* hint) {
  Parser parser(ewkb);
  const uint32_t kind = parser.read_header();
  if (kind != kPoint) {
    throw Error(Fault::kBadArgument, std::string("expected a point, not a ") + kKindNames[kind],
                hint);
  }
  const std::optional<LonLat> p = parser.read_lone_point();
  parser.expect_end();
  return p;
}

std::string write_point(LonLat p) {
  Writer out(Writer::kHeaderSize + Writer::kSridSize + 16);
  out.put_header(kPoint);
  out.put(p.lon);
  out.put(p.lat);
  return out.finish();
}

std::string write_line(const Line& line) {
  Writer out(Writer::kHeaderSize + Writer::kSridSize + 4 + 16 * line.size());
  out.put_header(kLineString);
  out.put_line(line);
  return out.finish();
}

std::string write_polygon(const Polygon& polygon) {
  Writer out(Writer::kSridSize + Writer::size_of(polygon));
  out.put_polygon(polygon);
  return out.finish();
}

std::string write_multipolygon(const std::vector<Polygon>& polygons) {
  size_t size = Writer::kHeaderSize + Writer::kSridSize + 4;
  for (const Polygon& polygon : polygons) size += Writer::size_of(polygon);
  Writer out(size);
  out.put_header(kMultiPolygon);
  out.put<uint32_t>(polygons.size());
  for (const Polygon& polygon : polygons) out.put_polygon(polygon);
  return out.finish();
}

}  // namespace grid
