// FNV-1a, which tells changed or damaged bytes from the original.
#pragma once

#include <cstdint>
#include <percept/core/detail/abi.hpp>
#include <string_view>

namespace percept::inline PERCEPT_ABI::detail {

inline std::uint64_t fingerprint(std::string_view bytes, std::uint64_t hash = 0xCBF29CE484222325) {
  for (const char c : bytes) hash = (hash ^ static_cast<unsigned char>(c)) * 0x100000001B3;
  return hash;
}

}  // namespace percept::inline PERCEPT_ABI::detail
