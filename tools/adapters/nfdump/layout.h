#pragma once

#include <cstdint>
#include <filesystem>

namespace lola::nfdump {

// What the headers of an nfcapd file promise. Records are flows and a few notes on their exporters.
struct Layout {
  uint64_t records_before_last_block = 0;
  bool is_bzip2 = false;
};

// Walks from block to block without unpacking any, since nfdump takes some cut files, and any that
// nfcapd still has open, for whole ones. Throws std::runtime_error.
Layout read_layout(const std::filesystem::path& file);

}  // namespace lola::nfdump
