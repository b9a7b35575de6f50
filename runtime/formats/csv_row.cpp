#include "formats/csv_row.h"

#include "text/strings.h"

namespace lola {

bool CsvRow::resume(std::string_view text, bool is_final) {
  for (; scanned_ < text.size(); ++scanned_) {
    const char byte = text[scanned_];
    if (state_ != State::Quoted && (byte == '\n' || byte == '\r')) break;
    take(byte);
  }
  const std::string_view rest = text.substr(scanned_);
  if ((rest.empty() || rest == "\r") && !is_final) return false;
  break_length_ = rest.starts_with("\r\n") ? 2 : rest.empty() ? 0 : 1;
  finish();
  return true;
}

void CsvRow::take(char byte) {
  if (state_ == State::Quoted) {
    if (byte == '"') {
      state_ = State::AfterQuote;
    } else {
      contents_ += byte;
    }
  } else if (byte == dialect_.delimiter) {
    constexpr size_t kMostCells = 1'000'000;
    if (cell_ends_.size() + 1 < kMostCells) {
      cell_ends_.push_back(contents_.size());
    } else {
      flaw_ = "the row has more than a million cells";
    }
    state_ = State::CellStart;
  } else if (byte == '"' && (state_ == State::CellStart || state_ == State::AfterQuote)) {
    if (state_ == State::AfterQuote) contents_ += byte;
    state_ = State::Quoted;
    has_quotes_ = true;
  } else if (state_ == State::AfterQuote || state_ == State::Closed) {
    if (byte != ' ') flaw_ = "text follows a cell's closing quote; write a quote in a cell twice";
    state_ = State::Closed;
  } else if (byte != ' ' || state_ == State::Bare || !dialect_.is_padded) {
    contents_ += byte;
    state_ = State::Bare;
  }
}

void CsvRow::finish() {
  if (state_ == State::Quoted) flaw_ = "the row is cut short: a cell has no closing quote";
  cells_.clear();
  size_t begin = 0;
  for (const size_t end : cell_ends_) {
    cells_.push_back(std::string_view(contents_).substr(begin, end - begin));
    begin = end;
  }
  cells_.push_back(std::string_view(contents_).substr(begin));
}

void CsvRow::clear() {
  state_ = State::CellStart;
  scanned_ = 0;
  has_quotes_ = false;
  flaw_ = {};
  contents_.clear();
  cell_ends_.clear();
}

bool CsvRow::is_blank() const { return trimmed(contents_).empty() && flaw_.empty(); }

}  // namespace lola
