#include <fmt/format.h>
#include <iconv.h>

#include <algorithm>
#include <cerrno>

#include "core/utf8.h"
#include "traces/bad_text.h"
#include "traces/filter.h"

namespace lola {
namespace {

using namespace std::string_view_literals;

class Iconv : public Filter {
 public:
  explicit Iconv(std::string encoding)
      : encoding_(std::move(encoding)), converter_(iconv_open("UTF-8", encoding_.c_str())) {}
  ~Iconv() override {
    if (is_open()) iconv_close(converter_);
  }

  bool is_open() const { return converter_ != reinterpret_cast<iconv_t>(-1); }

  void convert(std::string_view& input, std::span<char>& output) override {
    if (!is_open()) throw CorruptInput(fmt::format("this system cannot decode {}", encoding_));
    while (!input.empty() && convert_valid(input, output) == EILSEQ &&
           output.size() >= kUndecodable.size()) {
      output = output.subspan(kUndecodable.copy(output.data(), output.size()));
      input.remove_prefix(std::min(unit_size(), input.size()));
    }
  }

  // An encoding with combining marks holds back each letter, in case a mark follows.
  void finish(std::string_view rest, std::span<char>& output) override {
    char* to = output.data();
    size_t room = output.size();
    iconv(converter_, nullptr, nullptr, &to, &room);
    output = {to, room};
    if (!rest.empty()) throw CorruptInput(fmt::format("the {} text is cut short", encoding_));
  }

  // Why it stopped before the end of the input, or 0.
  int convert_valid(std::string_view& input, std::span<char>& output) {
    char* from = const_cast<char*>(input.data());
    char* to = output.data();
    size_t unread = input.size();
    size_t room = output.size();
    const bool has_stopped = iconv(converter_, &from, &unread, &to, &room) == SIZE_MAX;
    input = {from, unread};
    output = {to, room};
    return has_stopped ? errno : 0;
  }

 private:
  // In bytes: 2 for UTF-16, 4 for UTF-32. Four zero bytes make one NUL for each unit.
  size_t unit_size() {
    if (unit_size_ > 0) return unit_size_;
    std::string_view zeros = "\0\0\0\0"sv;
    char characters[4];
    std::span<char> room = characters;
    Iconv(encoding_).convert_valid(zeros, room);
    const size_t count = sizeof characters - room.size();
    return unit_size_ = count > 0 ? 4 / count : 1;
  }

  std::string encoding_;
  iconv_t converter_;
  size_t unit_size_ = 0;
};

// By the byte-order mark, or by the zero half of a first character that is ASCII.
const char* wide_encoding(std::string_view head) {
  if (head.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (head.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (head.size() < 2) return nullptr;
  if (head.starts_with("\xFF\xFE") || (head[0] != 0 && head[1] == 0)) return "UTF-16LE";
  if (head.starts_with("\xFE\xFF") || (head[0] == 0 && head[1] != 0)) return "UTF-16BE";
  return nullptr;
}

// Accents stand among plain letters; in other alphabets, whole words are outside ASCII. Text that
// is UTF-8 in part is damaged, not in another encoding.
bool looks_western(std::string_view text) {
  size_t run = 0;
  for (; !text.empty(); text.remove_prefix(1)) {
    run = (text[0] & 0x80) != 0 ? run + 1 : 0;
    if (run > 2 || utf8::width(text) > 1) return false;
  }
  return true;
}

}  // namespace

std::unique_ptr<ByteSource> transcoded(std::unique_ptr<ByteSource> source,
                                       const std::string& encoding) {
  const auto choose = [encoding](std::string_view head,
                                 bool is_whole) -> std::optional<std::unique_ptr<Filter>> {
    if (!encoding.empty()) return std::make_unique<Iconv>(encoding);
    const bool is_unclear =
        head.size() < 2 || "\xFF\xFE\0"sv.starts_with(head) || "\0\0\xFE"sv.starts_with(head);
    if (is_unclear && !is_whole) return std::nullopt;
    const char* wide = wide_encoding(head);
    return wide != nullptr ? std::make_unique<Iconv>(wide) : nullptr;
  };
  return filtered(std::move(source), choose);
}

bool is_known_encoding(const std::string& encoding) { return Iconv(encoding).is_open(); }

std::optional<std::string> from_windows_1252(std::string_view text) {
  if (!looks_western(text)) return std::nullopt;
  std::string utf8(3 * text.size(), '\0');
  std::span<char> room = utf8;
  Iconv converter("WINDOWS-1252");
  if (!converter.is_open() || converter.convert_valid(text, room) != 0) return std::nullopt;
  utf8.resize(utf8.size() - room.size());
  return utf8;
}

}  // namespace lola
