#include "state/log_position.h"

namespace lola {

void Ending::persist(Archive& archive) {
  archive.number(size);
  archive.text(half_line);
  archive.number(may_be_short);
}

void FileMark::persist(Archive& archive) {
  archive.text(head);
  archive.number(inode);
  part.persist(archive);
  archive.number(is_superseded);
  if (archive.exchange(before.has_value()) == 0) return;
  if (!before) before.emplace();
  before->persist(archive);
  if (archive.exchange(opening.has_value()) == 0) return;
  if (!opening) opening.emplace();
  archive.text(opening->header);
  archive.text(opening->start_of_line);
  archive.number(opening->skips_first_line);
}

void LogPosition::persist(Archive& archive) {
  archive.text(name);
  archive.text(format);
  archive.text(header);
  files.resize(archive.exchange(std::ssize(files)));
  for (FileMark& file : files) file.persist(archive);
  ending.persist(archive);
  std::vector<std::string> heads = *finished;
  heads.resize(archive.exchange(std::ssize(heads)));
  for (std::string& head : heads) archive.text(head);
  finished = std::make_shared<std::vector<std::string>>(std::move(heads));
  archive.number(modified);
}

}  // namespace lola
