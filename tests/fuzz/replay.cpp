// Stands in for libFuzzer in the ordinary build: gives a target each file named, once.

#include <fstream>
#include <span>
#include <vector>

#include "target.h"

int main(int argc, char** argv) {
  lola::fuzz::require(argc > 1, "there is a file to replay");
  for (const char* path : std::span(argv + 1, argv + argc)) {
    std::cerr << path << '\n';
    std::ifstream file(path, std::ios::binary);
    lola::fuzz::require(file.is_open(), "the file can be read");
    const std::vector<uint8_t> bytes(std::istreambuf_iterator<char>(file), {});
    LLVMFuzzerTestOneInput(bytes.data(), bytes.size());
  }
}
