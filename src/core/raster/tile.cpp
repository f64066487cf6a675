// The stored and text forms of tiles. They are permanent: a change needs a new version number.
#include "core/raster/tile.h"

#include "core/base/cancel.h"
#include "core/base/text.h"
#include "core/raster/compress.h"

namespace grid {
namespace {

enum Kind : unsigned { kEmpty, kUniform, kSplit };
constexpr unsigned kFourLeaves = kUniform * 0b01010101;

template <class T>
using Bits =
    std::conditional_t<sizeof(T) == 1, uint8_t,
                       std::conditional_t<sizeof(T) == 2, uint16_t,
                                          std::conditional_t<sizeof(T) == 4, uint32_t, uint64_t>>>;

template <class To, class From>
To same_bits(From from) {
  static_assert(sizeof(To) == sizeof(From));
  To to{};
  std::memcpy(&to, &from, sizeof to);
  return to;
}

// Neighbours on the curve are alike, so values are stored as differences, with the sign in the low
// bit, and with bytes of one significance side by side.
template <class T>
void write_values(const Leaves& leaves, std::string& out) {
  using U = Bits<T>;
  const size_t start = out.size();
  const size_t count = leaves.size();
  out.resize(start + count * sizeof(T));
  char* const bytes = &out[start];
  const Leaf* const from = leaves.data();
  U previous = 0;
  for_each_index(count, [&](size_t i) {
    const auto bits = same_bits<U>(static_cast<T>(from[i].value + 0.0));  // -0 becomes 0
    const U step = bits - std::exchange(previous, bits);
    const U folded = U(step << 1) ^ U(0 - (step >> (8 * sizeof(T) - 1)));
#pragma GCC unroll 8
    for (size_t byte = 0; byte < sizeof(T); ++byte) {
      bytes[byte * count + i] = static_cast<char>(folded >> 8 * byte);
    }
  });
}

// In place of Leaves, for values that are only checked.
struct Unkept {
  size_t count;
  Leaf last;

  size_t size() const { return count; }
  Leaf& operator[](size_t) { return last; }
};

[[noreturn, gnu::noinline]] void refuse_value(const ByteReader& in, double value, PixelType type) {
  in.refuse(show(value) + " is not a value of type " + std::string(name_of(type)) + ".");
}

template <class T, class L>
void read_values(ByteReader& in, PixelType type, L& leaves) {
  using U = Bits<T>;
  const std::string_view bytes = in.take(leaves.size() * sizeof(T));
  const double most =
      type <= PixelType::kUint4 ? (1 << (1 << static_cast<int>(type))) - 1 : HUGE_VAL;
  U bits = 0;
  const size_t count = leaves.size();
  for_each_index(count, [&](size_t i) {
    U folded = 0;
#pragma GCC unroll 8
    for (size_t byte = 0; byte < sizeof(T); ++byte) {
      folded |= U(static_cast<uint8_t>(bytes[byte * count + i])) << 8 * byte;
    }
    bits += U(folded >> 1) ^ U(0 - (folded & 1));
    const double value = same_bits<T>(bits);
    leaves[i].value = value;
    if (!(value <= most)) refuse_value(in, value, type);
  });
}

void write_children(Id code, const Leaf*& next, const Leaf* end, std::string& out);

// Appends a byte for `code` if it is split, and so on downwards. Takes the leaves that are in it.
[[gnu::always_inline]] inline Kind write_tree(Id code, const Leaf*& next, const Leaf* end, std::string& out) {
  if (next == end || !contains(code, next->code)) return kEmpty;
  if (next->code == code) {
    ++next;
    return kUniform;
  }
  if (end - next >= 4 && next[0].code == child_of(code, 0) && next[1].code == child_of(code, 1) &&
      next[2].code == child_of(code, 2) && next[3].code == child_of(code, 3)) {
    next += 4;
    out.push_back(static_cast<char>(kFourLeaves));
  } else {
    write_children(code, next, end, out);
  }
  return kSplit;
}

void write_children(Id code, const Leaf*& next, const Leaf* end, std::string& out) {
  poll_cancel();
  const size_t at = out.size();
  out.push_back(0);
  unsigned kinds = 0;
  for (int digit = 0; digit < 4; ++digit) {
    kinds |= write_tree(child_of(code, digit), next, end, out) << 2 * digit;
  }
  out[at] = static_cast<char>(kinds);
}

// Walks the stored children of a split quadrant, and calls f(code) for each leaf. Gives the number
// of splits below it.
template <class G, class F>
size_t read_children(ByteReader& in, Id code, unsigned kinds, int level, const F& f);

// The same for a quadrant of any kind, and with its own split.
template <class G, class F>
[[gnu::always_inline]] inline size_t read_tree(ByteReader& in, Id code, unsigned kind, int level,
                                               const F& f) {
  if (kind == kEmpty) return 0;
  const bool is_globe = code == G::kGlobe;
  const bool allowed =
      kind == kUniform ? !is_globe || level == 0 : kind == kSplit && level_of<G>(code) < level;
  if (!allowed || !is_valid<G>(code)) {
    in.refuse("Its quadtree does not fit its root and level.");
  }
  if (kind == kUniform) {
    f(code);
    return 0;
  }
  const unsigned kinds = in.read<uint8_t>();
  if (kinds != kFourLeaves || is_globe) return 1 + read_children<G>(in, code, kinds, level, f);
    // Nearly all the splits of a photograph or a surface.
#pragma GCC unroll 4
  for (int digit = 0; digit < 4; ++digit) f(child_of(code, digit));
  return 1;
}

template <class G, class F>
size_t read_children(ByteReader& in, Id code, unsigned kinds, int level, const F& f) {
  poll_cancel();
  if (kinds == 0) in.refuse("A split quadrant is empty.");
  size_t splits = 0;
  for (int digit = 0; digit < 4; ++digit) {
    splits += read_tree<G>(in, child_of(code, digit), kinds >> 2 * digit & 3, level, f);
  }
  return splits;
}

template <class G>
std::string write_header(const TileHeader& header) {
  std::string out;
  append(out, TileHeader::kVersion);
  append(out, G::kName[0]);
  append(out, static_cast<uint8_t>(header.level));
  append(out, header.root);
  append(out, header.pixel_size);
  append(out, static_cast<uint16_t>(header.types.size()));
  for (const PixelType type : header.types) append(out, type);
  return out;
}

template <class G>
TileHeader read_header(ByteReader& in) {
  if (const auto version = in.read<uint8_t>(); version != TileHeader::kVersion) {
    in.refuse("Its format version is " + std::to_string(version) + ", and only " +
              std::to_string(TileHeader::kVersion) + " is known.");
  }
  if (in.read<char>() != G::kName[0]) {
    in.refuse("It is not of the " + std::string(G::kName) + " grid.");
  }
  TileHeader header{};
  header.level = in.read<uint8_t>();
  header.root = in.read<Id>();
  if (!is_valid<G>(header.root)) in.refuse("Its root is not a cell.");
  if (header.level < level_of<G>(header.root) || header.level > G::kFinest) {
    in.refuse("Its root has no pixels of level " + std::to_string(header.level) + ".");
  }
  header.pixel_size = in.read<double>();
  if (!(header.pixel_size >= 0 && std::isfinite(header.pixel_size))) {
    in.refuse("Its source pixel size is " + show(header.pixel_size) + ".");
  }
  const std::string_view types = in.take(in.read<uint16_t>());
  if (types.empty()) in.refuse("It has no bands.");
  for (const char type : types) header.types.push_back(pixel_type_of(uint8_t(type), in));
  return header;
}

// A leaf takes at most 8 bytes, and a split 1.
template <class G>
size_t most_bytes(const TileHeader& header) {
  const int depth = std::min(header.level - level_of<G>(header.root), 12);
  const size_t bands = header.types.size();
  return bands + 9 * std::min(kMostLeaves, bands * marker_at(depth));
}

int hex_digit(char c) {
  if (c >= '0' && c <= '9') return c - '0';
  return to_upper(c) >= 'A' && to_upper(c) <= 'F' ? to_upper(c) - 'A' + 10 : -1;
}

}  // namespace

void check_leaf_count(size_t count) {
  if (count > kMostLeaves) {
    throw Error(Fault::kTooLarge,
                "a tile cannot hold more than " + std::to_string(kMostLeaves) + " values",
                "Make several, by grouping on grid_parent, or use a coarser level.");
  }
}

template <class G>
std::string write_tile(const Tile& tile) {
  check_leaf_count(tile.leaf_count());
  std::string out = write_header<G>(tile.header);
  std::string plain = out;
  size_t splits = 0;
  for (size_t band = 0; band < tile.bands.size(); ++band) {
    const Leaves& leaves = tile.bands[band];
    const size_t at = plain.size();
    plain.push_back(0);
    const Leaf* next = leaves.data();
    const Kind kind = write_tree(code_of<G>(tile.header.root), next, next + leaves.size(), plain);
    plain[at] = static_cast<char>(kind);
    check_leaf_count(splits += plain.size() - at - 1);
    with_storage(tile.header.types[band],
                 [&](auto zero) { write_values<decltype(zero)>(leaves, plain); });
  }
  compress(plain, out);
  return out;
}

template <class G>
TileHeader read_tile_header(std::string_view bytes) {
  ByteReader in(bytes, "tile");
  return read_header<G>(in);
}

template <class G>
Tile read_tile(std::string_view bytes, bool only_checks) {
  ByteReader outer(bytes, "tile");
  Tile tile{read_header<G>(outer), {}};
  const std::string_view head = bytes.substr(0, bytes.size() - outer.remaining());
  const std::string plain = decompress(outer, head.size() + most_bytes<G>(tile.header));
  ByteReader in(plain, "unpacked tile");
  if (in.take(head.size()) != head) in.refuse("Its header differs from the checked copy.");

  // A first pass checks the layout and counts, before any room is made for leaves.
  const Id root = code_of<G>(tile.header.root);
  const int level = tile.header.level;
  std::vector<size_t> counts;
  ByteReader ahead = in;
  size_t splits = 0;
  size_t total = 0;
  for (const PixelType type : tile.header.types) {
    size_t& count = counts.emplace_back();
    splits += read_tree<G>(ahead, root, ahead.read<uint8_t>(), level, [&count](Id) { ++count; });
    check_leaf_count(splits);
    check_leaf_count(total += count);
    ahead.take(count * size_of(type));
  }
  ahead.expect_end();
  const auto takes_any_bytes = [](PixelType t) {
    return t > PixelType::kUint4 && t < PixelType::kFloat32;
  };
  const std::vector<PixelType>& types = tile.header.types;
  if (only_checks && std::all_of(types.begin(), types.end(), takes_any_bytes)) return tile;

  for (const PixelType type : tile.header.types) {
    const size_t count = counts[tile.bands.size()];
    Leaves& leaves = tile.bands.emplace_back();
    if (only_checks) {
      read_tree<G>(in, root, in.read<uint8_t>(), level, [](Id) {});
      Unkept unkept{count, {}};
      with_storage(type, [&](auto zero) { read_values<decltype(zero)>(in, type, unkept); });
      continue;
    }
    leaves.reserve(count);
    read_tree<G>(in, root, in.read<uint8_t>(), level,
                 [&leaves](Id code) { leaves.emplace_back().code = code; });
    with_storage(type, [&](auto zero) { read_values<decltype(zero)>(in, type, leaves); });
  }
  return tile;
}

std::string tile_text(std::string_view bytes) {
  constexpr std::string_view kDigits = "0123456789ABCDEF";
  std::string text;
  text.reserve(2 * bytes.size());
  for (const char byte : bytes) {
    poll_cancel();
    text += kDigits[uint8_t(byte) >> 4];
    text += kDigits[uint8_t(byte) & 15];
  }
  return text;
}

template <class G>
std::string parse_tile(std::string_view text) {
  const auto refusal = [text](const std::string& detail) {
    return Error(Fault::kBadText,
                 "invalid input syntax for type " + std::string(G::kName) + "_tile: " + quote(text),
                 "A tile's text is its binary form in hexadecimal, whole and unchanged.", detail);
  };
  const std::string_view digits = trimmed(text);
  std::string bytes(digits.size() / 2, '\0');
  for (size_t i = 0; i < digits.size(); ++i) {
    poll_cancel();
    const int digit = hex_digit(digits[i]);
    if (digit < 0) {
      throw refusal("Unexpected character at position " +
                    std::to_string(&digits[i] - text.data() + 1) + ".");
    }
    if (i / 2 == bytes.size()) throw refusal("It has an odd number of digits.");
    bytes[i / 2] = static_cast<char>(uint8_t(bytes[i / 2]) << 4 | digit);
  }
  try {
    read_tile<G>(bytes, true);
  } catch (const Error& error) {
    if (error.fault() != Fault::kBadBinary) throw;
    throw refusal(error.detail());
  }
  return bytes;
}

#define GRID_TILE_FORMS(G, name, extra)                      \
  template std::string write_tile<G>(const Tile&);           \
  template TileHeader read_tile_header<G>(std::string_view); \
  template Tile read_tile<G>(std::string_view, bool);        \
  template std::string parse_tile<G>(std::string_view);
GRID_FOR_EACH(GRID_TILE_FORMS, )

}  // namespace grid
