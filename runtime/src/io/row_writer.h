#pragma once

#include <span>
#include <string>
#include <vector>

#include "io/text_builder.h"
#include "lola/context.h"
#include "lola/shape.h"

namespace lola {

// Turns rows into lines. All that the rows have in common is written out once, in advance.
class RowWriter {
 public:
  RowWriter(std::span<const Field> outputs, Format format);

  // What precedes the first row.
  const std::string& header() const { return header_; }

  void write(TextBuilder& out, const void* row) const;

 private:
  // Fixed text, padded so that it is copied in whole blocks.
  class Fragment {
   public:
    Fragment() = default;
    explicit Fragment(std::string text);
    void write(TextBuilder& out) const;

   private:
    size_t size_ = 0;
    std::string padded_;
  };

  // A value and the fixed text before it.
  struct Piece {
    enum class Form { Bool, Constructor, Int, Double, Json, Cell };
    Form form;
    Slot slot;
    std::vector<Fragment> texts;  // for a Bool or a Constructor, one per value and including it
  };

  void plan_object(std::span<const Field> fields, size_t offset);
  void plan_value(Slot slot);

  Format format_;
  std::string header_;
  std::string unplaced_;  // fixed text that awaits the next piece
  std::vector<Piece> pieces_;
  Fragment ending_;
};

}  // namespace lola
