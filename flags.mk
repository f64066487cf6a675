# What every build of the core needs, inside the server or out of it.

# Stored cells depend on exact floating-point results, so no contraction and no fast-math.
# Where an unaligned function happens to fall can change the time of a scan that calls it by a tenth.
GRID_CXXFLAGS = -std=c++17 -ffp-contract=off -fno-math-errno -falign-functions=64 \
	-Wall -Wextra -MMD -MP $(if $(WERROR),-Werror)
GRID_LIBS = -lGeographicLib -lzstd -lstdc++ -lm
CORE_SOURCES = $(sort $(wildcard src/core/*/*.cpp))
