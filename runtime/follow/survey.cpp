#include "follow/survey.h"

#include <fmt/format.h>

#include <algorithm>
#include <ranges>

#include "follow/rotated_files.h"
#include "system/descriptor.h"

namespace lola {
namespace {

struct FilesChanged : std::exception {};

struct Candidate : Neighbour {
  std::string head;
  std::string damage;
  bool is_compressed = false;
  bool is_current = false;
  bool is_claimed = false;
};

bool agree(std::string_view head, std::string_view other) {
  return !head.empty() && !other.empty() && (head.starts_with(other) || other.starts_with(head));
}

std::string_view top_line(std::string_view head) { return head.substr(0, head.find('\n')); }

// Each known file claims one candidate. The rotated files that none claims have not been read.
class Surveyor {
  using Match = SurveyRequest::Match;
  using Role = LogFile::Role;

 public:
  explicit Surveyor(const SurveyRequest& request)
      : request_(request), found_(request.known.size()) {}

  Survey run() {
    list_candidates();
    if (request_.is_first) {
      claim_for_first_survey();
    } else {
      for (size_t i = 0; i < found_.size(); ++i) claim_by_inode(i);
      claim_finished();
      for (size_t i = 0; i < found_.size(); ++i) claim_by_content(i);
    }
    const std::vector<std::shared_ptr<LogFile>> unread = open_unread();

    std::shared_ptr<LogFile> current;
    for (size_t i = 0; i < found_.size(); ++i) {
      const auto& [file, candidate] = found_[i];
      if (file == nullptr) {
        report_missing(request_.known[i], !unread.empty());
      } else if (candidate != nullptr && candidate->is_current) {
        current = file;
      } else {
        survey_.files.push_back(file);
      }
      const FileMark& mark = request_.known[i].mark;
      if ((mark.before && !mark.is_superseded) || request_.is_first) {
        survey_.has_lost_newest = file == nullptr && !request_.known[i].is_finished;
      }
    }
    report_missing_numbers();
    survey_.files.insert(survey_.files.end(), unread.begin(), unread.end());
    if (current == nullptr && current_ != nullptr) current = open(*current_, Role::Current);
    if (current != nullptr) survey_.files.push_back(current);

    for (const auto& [file, candidate] : found_) {
      if (file == nullptr) continue;
      if (candidate != nullptr) file->content().rename(candidate->path);
      if (file == current || file->role() == Role::Current) {
        file->set_role(file == current ? Role::Current : Role::Renamed);
      }
    }
    return std::move(survey_);
  }

 private:
  struct Found {
    std::shared_ptr<LogFile> file;
    const Candidate* candidate = nullptr;
  };

  // The log itself is opened last, so that a copy which is being made of it is no longer than it.
  void list_candidates() {
    std::vector<uint64_t> inodes;
    inodes.reserve(request_.known.size());
    for (const KnownFile& known : request_.known) inodes.push_back(known.mark.inode);
    const std::vector<Neighbour> neighbours = neighbours_of(request_.path, inodes);
    candidates_.reserve(neighbours.size() + 1);
    for (const Neighbour& neighbour : neighbours) {
      Candidate& candidate = candidates_.emplace_back(Candidate{neighbour});
      if (const auto content = LogContent::open(neighbour.path)) {
        describe(*content, candidate);
      } else {
        candidate.damage = fmt::format("{}: {}", neighbour.path, error_text(errno));
      }
    }
    const auto content = LogContent::open(request_.path);
    if (content != nullptr) {
      current_ = &candidates_.emplace_back(Candidate{{request_.path}});
      current_->is_current = true;
      describe(*content, *current_);
    }
    for (const KnownFile& known : request_.known) {
      if (known.file == nullptr) continue;
      known.file->content().look();
      known.file->content().check_for_truncation();
    }
    if (content != nullptr && content->check_for_truncation()) throw FilesChanged();
    check_unchanged(neighbours_of(request_.path, inodes));
  }

  static void describe(const LogContent& content, Candidate& candidate) {
    if (!candidate.is_current && candidate.inode != content.status().st_ino) throw FilesChanged();
    candidate.inode = content.status().st_ino;
    candidate.head = content.head();
    candidate.damage = content.damage();
    candidate.is_compressed = content.is_compressed();
  }

  // A file may go on growing, unless that changes its head.
  void check_unchanged(const std::vector<Neighbour>& now) const {
    const auto is_rotated = [](const Neighbour& file) { return file.suffix.has_value(); };
    const auto is_same = [](const Candidate& before, const Neighbour& after) {
      if (before.path != after.path || before.inode != after.inode) return false;
      if (before.size == after.size) return true;
      const auto content = LogContent::open(after.path);
      return content != nullptr && content->head() == before.head;
    };
    if (!std::ranges::equal(candidates_ | std::views::filter(is_rotated),
                            now | std::views::filter(is_rotated), is_same)) {
      throw FilesChanged();
    }
  }

  std::shared_ptr<LogFile> open(const Candidate& candidate, Role role) const {
    auto content = LogContent::open(candidate.path);
    if (content == nullptr || content->status().st_ino != candidate.inode ||
        !content->head().starts_with(candidate.head) ||
        content->head().empty() != candidate.head.empty()) {
      throw FilesChanged();
    }
    if (candidate.is_compressed) role = Role::Copy;
    if (candidate.is_current) role = Role::Current;
    return std::make_shared<LogFile>(std::move(content), role, request_.format);
  }

  void claim(size_t index, Candidate& candidate, std::shared_ptr<LogFile> file) {
    candidate.is_claimed = true;
    found_[index] = {std::move(file), &candidate};
  }

  bool try_claim(size_t index, Candidate& candidate, Match least) {
    const FileMark& mark = request_.known[index].mark;
    if (candidate.is_claimed) return false;
    const bool is_copy = candidate.inode != mark.inode && !request_.is_first;
    auto file = open(candidate, is_copy ? Role::Copy : Role::Renamed);
    const Match match = request_.catch_up(*file, mark);
    if (file->content().was_truncated()) throw FilesChanged();
    if (match >= least) claim(index, candidate, std::move(file));
    return match >= least;
  }

  void claim_by_inode(size_t index) {
    const auto& [mark, file, is_finished] = request_.known[index];
    const bool is_open = file != nullptr && !file->content().was_truncated();
    const auto same = std::ranges::find(candidates_, mark.inode, &Candidate::inode);
    const bool is_listed = same != candidates_.end();
    // An empty log may have been written, copied and truncated unseen, so its name gives its place.
    if (is_listed && mark.head.empty() && !mark.is_superseded && (same->is_current || same->suffix))
      return;
    if (is_open) {
      found_[index].file = file;
      if (is_listed) claim(index, *same, file);
      return;
    }
    if (!is_listed || is_finished) return;
    const bool is_known = mark.head.empty() ? precedes_known_file(*same, index)
                                            : mark.part.events > 0 && agree(same->head, mark.head);
    if (is_known) try_claim(index, *same, Match::Whole);
  }

  // An inode may have been given to a newer file, so it is not enough to know an empty one by.
  bool precedes_known_file(const Candidate& candidate, size_t index) const {
    if (!candidate.suffix || candidate.is_compressed) return false;
    const std::span later(&candidate + 1, candidates_.data() + candidates_.size());
    return std::ranges::any_of(request_.known | std::views::drop(index + 1),
                               [&](const KnownFile& known) {
                                 return has_record(known.mark.head) &&
                                        std::ranges::any_of(later, [&](const Candidate& other) {
                                          return other.head.starts_with(known.mark.head);
                                        });
                               });
  }

  void claim_finished() {
    std::vector<std::string> heads = *request_.position.finished;
    for (const KnownFile& known : request_.known) {
      if (known.is_finished && known.file->content().was_truncated())
        heads.push_back(known.mark.head);
    }
    for (const bool may_have_grown : {false, true}) {
      std::erase_if(heads, [&](const std::string& head) {
        const bool may_be_longer = may_have_grown && has_record(head);
        for (Candidate& candidate : candidates_) {
          if (candidate.is_claimed || !candidate.suffix || head.empty()) continue;
          if (may_be_longer ? !candidate.head.starts_with(head) : candidate.head != head) continue;
          leave_alone(candidate);
          return true;
        }
        return false;
      });
    }
  }

  // Files that share less than a record need not be the same.
  bool has_record(std::string_view head) const {
    const int lines_above = request_.position.header.empty() ? 0 : 1;
    return std::ranges::count(head, '\n') > lines_above || head.size() >= kHeadPastFirstLine;
  }

  void leave_alone(Candidate& candidate) {
    candidate.is_claimed = true;
    if (!candidate.head.empty()) survey_.finished.push_back(candidate.head);
  }

  void claim_by_content(size_t index) {
    const auto& [mark, file, is_finished] = request_.known[index];
    if (found_[index].candidate != nullptr) return;
    if (found_[index].file != nullptr) return claim_copy(index);
    if (is_finished || mark.head.empty()) return;
    // Of several copies of one file, the latest holds the most.
    std::vector<Candidate*> order;
    order.reserve(candidates_.size());
    for (Candidate& candidate : candidates_) order.push_back(&candidate);
    if (has_record(mark.head)) {
      std::ranges::stable_sort(order, {}, [](const Candidate* one) {
        return std::tuple(one->is_current, -std::ssize(one->head), -one->modified);
      });
    }
    const auto try_each = [&](Match least, auto fits) {
      for (const bool is_rotated : {true, false}) {
        for (Candidate* candidate : order) {
          if ((candidate->suffix || candidate->is_current) != is_rotated) continue;
          if (fits(*candidate) && try_claim(index, *candidate, least)) return true;
        }
      }
      return false;
    };
    const auto has_head = [&](const Candidate& candidate) {
      // What was seen to be truncated is not the same file, whatever it holds now.
      if (candidate.is_current) return file == nullptr && candidate.head.starts_with(mark.head);
      return agree(candidate.head, mark.head) &&
             (candidate.suffix || mark.part.events > 0 || candidate.inode == mark.inode) &&
             (candidate.head.starts_with(mark.head) ||
              (has_record(candidate.head) && candidate.modified >= earliest_unread()));
    };
    // A copy lacks what was written just before the truncation, though that may have been read.
    const auto is_short_copy = [&](const Candidate& candidate) {
      return candidate.suffix && has_head(candidate);
    };
    // As when a bad line has been mended.
    const auto is_edited = [&](const Candidate& candidate) {
      return candidate.is_current && file == nullptr && mark.part.events > 0 &&
             mark.part.last_digest != 0 && top_line(candidate.head) == top_line(mark.head);
    };
    if (try_each(Match::Whole, has_head) || try_each(Match::Partial, is_short_copy)) return;
    try_each(Match::Whole, is_edited);
  }

  // A file that has been compressed or moved away is still open, so its copy is not needed.
  void claim_copy(size_t index) {
    LogFile& file = *found_[index].file;
    file.content().read_head();
    const auto copy = std::ranges::find_if(candidates_, [&](const Candidate& candidate) {
      return !candidate.is_claimed && candidate.suffix &&
             agree(candidate.head, file.content().head());
    });
    if (copy != candidates_.end()) copy->is_claimed = true;
    // An editor replaces a file with one that starts alike.
    const FileMark& mark = request_.known[index].mark;
    if (copy == candidates_.end() && file.role() == Role::Current && current_ != nullptr &&
        file.content().status().st_nlink == 0 && mark.part.events > 0 &&
        current_->head.starts_with(mark.head)) {
      try_claim(index, *current_, Match::Whole);
    }
  }

  void claim_for_first_survey() {
    bool is_older = request_.known.empty();
    for (Candidate& candidate : candidates_ | std::views::reverse) {
      if (is_older) {
        if (candidate.suffix) leave_alone(candidate);
      } else if (!candidate.head.empty()) {
        is_older = try_claim(0, candidate, Match::Whole);
      }
    }
    if (is_older) return;
    for (Candidate& candidate : candidates_) {
      if (candidate.suffix) leave_alone(candidate);
    }
  }

  Int earliest_unread() const { return request_.position.modified - kFileTimeSlack; }

  std::vector<std::shared_ptr<LogFile>> open_unread() {
    std::vector<Neighbour> unread;
    for (Candidate& candidate : candidates_) {
      if (candidate.is_claimed || !candidate.suffix) continue;
      const bool awaits_writer = candidate.size == 0 && is_known_inode(candidate.inode);
      if (candidate.modified < earliest_unread() && !awaits_writer) {
        if (!candidate.head.empty()) {
          warn("{}: not read, since it is older than what has been read", candidate.path);
        }
        leave_alone(candidate);
      } else if (candidate.head.empty() && !candidate.damage.empty()) {
        warn("{}; any events in it that had not been read are lost", candidate.damage);
      } else if (has_record(candidate.head) && is_copy_of_current(candidate)) {
        continue;
      } else if (const Candidate* original = original_of(candidate)) {
        warn("{}: not read, since it seems to be a copy of {}", candidate.path, original->path);
        leave_alone(candidate);
      } else {
        unread.push_back(candidate);
      }
    }
    sort_oldest_first(unread);
    std::vector<std::shared_ptr<LogFile>> files;
    for (const Neighbour& file : unread) {
      const Candidate& found = *std::ranges::find(candidates_, file.path, &Candidate::path);
      if (&file == &unread.back() && is_copy_of_current(found)) break;
      files.push_back(open(found, Role::Renamed));
    }
    return files;
  }

  // The rotated file that has been read, and of which this one is a backup.
  const Candidate* original_of(const Candidate& candidate) const {
    if (!has_record(candidate.head)) return nullptr;
    const auto original = std::ranges::find_if(candidates_, [&](const Candidate& other) {
      return other.is_claimed && !other.is_current && other.head.starts_with(candidate.head);
    });
    return original != candidates_.end() ? &*original : nullptr;
  }

  bool is_known_inode(uint64_t inode) const {
    return std::ranges::any_of(request_.known,
                               [&](const KnownFile& known) { return known.mark.inode == inode; });
  }

  // One that is yet to be truncated.
  bool is_copy_of_current(const Candidate& candidate) const {
    if (current_ == nullptr || current_->head.empty()) return false;
    if (candidate.head.empty() && is_known_inode(candidate.inode)) return false;
    return current_->head.starts_with(candidate.head);
  }

  void report_missing(const KnownFile& known, bool has_found_unread) {
    if (known.is_finished) return;
    const bool has_same_inode =
        std::ranges::count(candidates_, known.mark.inode, &Candidate::inode) > 0;
    const bool was_current = &known == &request_.known.back();
    const bool was_empty = known.mark.head.empty() && !request_.is_first;
    if (was_empty && (has_found_unread || has_same_inode || !was_current)) return;
    warn("{}: {}; anything that followed its {} event{} is lost", request_.path,
         known.file != nullptr ? "it was truncated, and no copy is beside it"
                               : "the file that was being read is neither here nor beside it",
         known.mark.part.events, known.mark.part.events == 1 ? "" : "s");
  }

  // If the log that was being read is now app.log.3, there have been an app.log.2 and an app.log.1.
  void report_missing_numbers() {
    if (found_.empty() || found_.back().candidate == nullptr || current_ == nullptr) return;
    const Candidate& last = *found_.back().candidate;
    for (int index = 1; index < last.index().value_or(0); ++index) {
      if (std::ranges::count(candidates_, index, &Candidate::index) > 0) continue;
      warn("{}: no file with the number {} follows it, so those events are lost", last.path, index);
    }
  }

  template <class... Arguments>
  void warn(fmt::format_string<Arguments...> format, Arguments&&... arguments) {
    survey_.warnings.push_back(fmt::format(format, std::forward<Arguments>(arguments)...));
  }

  const SurveyRequest& request_;
  std::vector<Candidate> candidates_;  // oldest first
  Candidate* current_ = nullptr;
  std::vector<Found> found_;  // for each known file
  Survey survey_;
};

}  // namespace

std::optional<Survey> survey(const SurveyRequest& request) try {
  return Surveyor(request).run();
} catch (const FilesChanged&) {
  return std::nullopt;
}

}  // namespace lola
