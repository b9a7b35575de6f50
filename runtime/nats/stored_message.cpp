#include "nats/stored_message.h"

#include <boost/beast/core/detail/base64.hpp>

#include "formats/json_decoder.h"
#include "traces/numbers.h"

namespace lola::nats {

std::optional<StoredMessage> parse_stored_message(std::string_view answer, jsErrCode& refusal) {
  namespace base64 = boost::beast::detail::base64;
  JsonTokenizer tokenizer;
  const JsonToken& root = tokenizer.tokenize(answer);
  const auto number = [&](std::string_view path) {
    const JsonToken* token = find_path(root, path);
    return token != nullptr ? parse_int(token->source).value_or(0) : 0;
  };
  refusal = static_cast<jsErrCode>(number("error.err_code"));
  StoredMessage message{static_cast<uint64_t>(number("message.seq"))};
  if (message.sequence == 0) return std::nullopt;
  if (const JsonToken* data = find_path(root, "message.data")) {
    message.data.resize(data->text.size());
    message.data.resize(
        base64::decode(message.data.data(), data->text.data(), data->text.size()).first);
  }
  return message;
}

}  // namespace lola::nats
