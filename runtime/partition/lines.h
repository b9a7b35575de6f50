#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/text_builder.h"
#include "lola/string.h"

namespace lola {

// Where the monitors of a partitioned specification write. Their rows come as text, so that the
// work of printing is spread over the threads as well.
class LineSink {
 public:
  virtual ~LineSink() = default;
  virtual void line(Instant instant, std::string_view row) = 0;
  // `key` is JSON.
  virtual void keyed_alert(Instant instant, const String& key, const String& message) = 0;
};

// Lines that are held back, to be put in order.
class Transcript final : public LineSink {
 public:
  void line(Instant instant, std::string_view row) override;
  void keyed_alert(Instant instant, const String& key, const String& message) override;

  size_t size() const { return entries_.size(); }
  void pass_on(size_t index, LineSink& out) const;
  void pass_on_by_instant(LineSink& out);
  void clear();

 private:
  struct Entry {
    Instant instant;
    bool is_alert;
    size_t at;  // in `alerts_`, or in `rows_`
    size_t length = 0;
  };

  std::vector<Entry> entries_;
  TextBuilder rows_;
  std::vector<std::pair<String, String>> alerts_;
};

}  // namespace lola
