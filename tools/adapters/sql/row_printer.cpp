#include "row_printer.h"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <simdjson.h>

#include <algorithm>
#include <cstdio>
#include <stdexcept>
#include <system_error>

#include "formats/json_tokens.h"
#include "formats/json_writer.h"
#include "lola/render.h"
#include "lola/string.h"
#include "traces/mismatch.h"

namespace lola::sql {
namespace {

void check_output() {
  if (std::ferror(stdout) != 0) {
    throw std::system_error(errno, std::generic_category(), "cannot write the rows");
  }
}

}  // namespace

RowPrinter::RowPrinter(std::vector<std::string> columns) : columns_(std::move(columns)) {
  if (columns_.empty()) throw std::runtime_error("the query has no columns");
  for (; column_ < columns_.size(); ++column_) {
    if (std::ranges::count(columns_, columns_[column_]) > 1) {
      reject("appears twice; rename one with AS");
    }
    row_ = column_ == 0 ? "" : ",";
    text(columns_[column_]);
    labels_.push_back(row_ + ':');
  }
}

void RowPrinter::integer(int64_t value) { append_json(row_, kIntShape, &value); }

void RowPrinter::real(double value) { append_json(row_, kDoubleShape, &value); }

void RowPrinter::text(std::string_view value) {
  if (!simdjson::validate_utf8(value)) reject("holds text that is not UTF-8");
  const String string(value);
  append_json(row_, kStringShape, &string);
}

void RowPrinter::bytes(std::span<const unsigned char> value) {
  text(fmt::format("\\x{:02x}", fmt::join(value, "")));
}

void RowPrinter::json(std::string_view document) {
  if (!simdjson::validate_utf8(document)) reject("holds text that is not UTF-8");
  // The monitor's own reader, which takes numbers of any size.
  static JsonTokenizer tokenizer;
  try {
    tokenizer.tokenize(document);
  } catch (const Mismatch& mismatch) {
    reject(fmt::format("holds unreadable JSON: {}", mismatch.what()));
  }
  // Minified rather than printed anew, so that numbers keep their digits.
  std::string compact(document.size() + simdjson::SIMDJSON_PADDING, '\0');
  size_t length = 0;
  if (const auto error =
          simdjson::minify(document.data(), document.size(), compact.data(), length)) {
    reject(fmt::format("holds unreadable JSON: {}", simdjson::error_message(error)));
  }
  row_.append(compact, 0, length);
}

void RowPrinter::reject(std::string_view problem) const {
  throw std::runtime_error(fmt::format("column '{}' {}", columns_[column_], problem));
}

void RowPrinter::flush() noexcept { std::fflush(stdout); }

void RowPrinter::finish() {
  flush();
  check_output();
}

void RowPrinter::end_row() {
  row_ += "}\n";
  std::fwrite(row_.data(), 1, row_.size(), stdout);
  check_output();
}

}  // namespace lola::sql
