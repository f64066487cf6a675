# What every build of the core needs, inside the server or out of it.

# Stored cells depend on exact floating-point results, so no contraction and no fast-math.
GRID_CXXFLAGS = -std=c++17 -ffp-contract=off -fno-math-errno -Wall -Wextra -MMD -MP $(if $(WERROR),-Werror)
GRID_LIBS = -lGeographicLib -lzstd -lstdc++ -lm
CORE_SOURCES = $(sort $(wildcard src/core/*/*.cpp))
