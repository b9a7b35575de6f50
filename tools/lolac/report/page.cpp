#include "report/page.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "explain/citations.h"
#include "lola/render.h"

namespace lolac::report {
namespace {

using Json = std::string;

// The text must be printable. Nothing in the result can end the element that it stands in.
Json text(std::string_view characters) {
  Json json = "\"";
  for (const char byte : characters) {
    const bool is_special = std::string_view("\"\\<>&").find(byte) != std::string_view::npos;
    json += is_special || (byte & 0xE0) == 0 ? fmt::format("\\u{:04x}", int{byte})
                                             : std::string(1, byte);
  }
  return json + '"';
}

Json number(auto value) { return fmt::to_string(value); }

Json object(std::initializer_list<std::pair<std::string_view, Json>> members) {
  std::vector<Json> parts;
  for (const auto& [name, value] : members) parts.push_back(fmt::format("\"{}\":{}", name, value));
  return fmt::format("{{{}}}", fmt::join(parts, ","));
}

Json array(const auto& elements, const auto& to_json) {
  std::vector<Json> parts;
  parts.reserve(std::size(elements));
  for (const auto& element : elements) parts.push_back(to_json(element));
  return fmt::format("[{}]", fmt::join(parts, ","));
}

Json citation(const explain::Citation* cited) {
  return object({{"place", text(cited->place)}, {"text", text(cited->text)}});
}

Json steps(const std::vector<explain::Step>& all, const explain::Explanation& whole) {
  return array(all, [&](const explain::Step& step) {
    return object({{"subject", text(step.subject)},
                   {"verb", text(step.verb)},
                   {"value", text(step.value)},
                   {"remark", text(step.remark)},
                   {"formula", text(step.formula)},
                   {"event", step.citation ? citation(&whole.citations[*step.citation]) : "null"},
                   {"quotes", number(step.quotes)},
                   {"causes", steps(step.causes, whole)}});
  });
}

Json explanation(const Summary& summary, std::optional<size_t> index) {
  if (!index) return "null";
  const explain::Explanation& whole = summary.explanations[*index];
  return object({{"place", text(whole.place)},
                 {"steps", steps(whole.steps, whole)},
                 {"lines", array(explain::unquoted_citations(whole), citation)}});
}

Json plot(const Plot& plot) {
  static constexpr std::string_view kKinds[] = {"number", "size", "truth", "constructor", "text"};
  const Series& series = plot.series;
  const auto column = [&](bool is_used, const auto& to_json) {
    return is_used ? array(series.buckets, to_json) : "[]";
  };
  const auto finite = [](double value) { return std::isfinite(value) ? number(value) : "null"; };
  const bool has_numbers = series.kind == Series::Kind::Number || series.kind == Series::Kind::Size;
  return object({
      {"title", text(series.title)},
      {"type", text(series.type)},
      {"role", text(plot.role)},
      {"kind", text(kKinds[static_cast<size_t>(series.kind)])},
      {"count", number(series.count)},
      {"unlisted", number(series.unlisted)},
      {"lanes", array(series.lanes, text)},
      {"low", column(has_numbers, [&](const Bucket& bucket) { return finite(bucket.low); })},
      {"high", column(has_numbers, [&](const Bucket& bucket) { return finite(bucket.high); })},
      {"seen",
       column(!series.lanes.empty(), [](const Bucket& bucket) { return number(bucket.lanes); })},
      {"samples", column(series.unlisted > 0,
                         [](const Bucket& bucket) { return text(bucket.sample.view()); })},
  });
}

Json data(const Summary& summary, std::string_view specification, std::string_view trace) {
  const auto alert = [&](const Alert& one) {
    return object({{"instant", number(one.instant)},
                   {"message", text(one.message)},
                   {"why", explanation(summary, one.explanation)}});
  };
  return object({{"specification", text(lola::printable(specification))},
                 {"trace", text(lola::printable(trace))},
                 {"events", number(summary.events)},
                 {"bucketWidth", number(summary.bucket_width)},
                 {"otherLane", number(kOtherLane)},
                 {"plots", array(summary.plots, plot)},
                 {"omittedPlots", number(summary.omitted_plots)},
                 {"alertCount", number(summary.alert_count)},
                 {"alertsByBucket", array(summary.alerts_by_bucket, number<uint64_t>)},
                 {"alerts", array(summary.alerts, alert)},
                 {"failure", text(summary.failure)},
                 {"failureWhy", explanation(summary, summary.failure_explanation)}});
}

}  // namespace

std::string page(const Summary& summary, std::string_view specification, std::string_view trace) {
  return fmt::format(fmt::runtime(kIndexHtml), fmt::arg("style", kStyleCss),
                     fmt::arg("script", kScriptJs),
                     fmt::arg("data", data(summary, specification, trace)));
}

}  // namespace lolac::report
