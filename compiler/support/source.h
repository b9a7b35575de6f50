#pragma once

#include <string>
#include <string_view>

#include "support/id.h"

namespace lolac {

struct SourceFile {
  std::string path;  // as messages show it
  std::string text;
  bool is_standard = false;  // part of the standard library, so not a place to send the user to
};
using FileId = Id<SourceFile>;

// A range of bytes in a source file.
struct Span {
  FileId file;
  uint32_t begin = 0;
  uint32_t end = 0;
  auto operator<=>(const Span&) const = default;
};

// Both count from 1; the column counts code points.
struct Position {
  uint32_t line;
  uint32_t column;
};

class Sources {
 public:
  FileId add(SourceFile file) { return files_.add(std::move(file)); }
  const SourceFile& operator[](FileId id) const { return files_[id]; }
  const Store<SourceFile>& files() const { return files_; }

  Position position(Span span) const;
  std::string_view text(Span span) const;
  std::string place(Span span) const;  // "path:line:column"

 private:
  Store<SourceFile> files_;
};

}  // namespace lolac
