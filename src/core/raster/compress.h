// Zstandard frames with a checksum.
#pragma once

#include <string>
#include <string_view>

#include "core/base/bytes.h"

namespace grid {

// Appends one frame.
void compress(std::string_view plain, std::string& out);

// Takes the rest of `in`, which must be one frame of at most `most` bytes when unpacked. Memory
// follows what the frame yields, not what it claims.
std::string decompress(ByteReader& in, size_t most);

}  // namespace grid
