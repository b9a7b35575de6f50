#pragma once

// What goes to standard output.

#include <filesystem>
#include <span>
#include <string>

#include "rows.h"

namespace lola::ddos {

struct Tally {
  size_t batches = 0;  // that were read
  size_t findings = 0;
  size_t troubles = 0;
};

std::string as_json(const std::filesystem::path& batch, std::span<const Finding> findings);

std::string as_table(const std::filesystem::path& batch, std::span<const Finding> findings,
                     std::span<const Attack> attacks);

// The last line for people. It says "no attack" only if everything was read.
std::string conclusion(const Tally& tally);

}  // namespace lola::ddos
