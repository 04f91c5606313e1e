#include "analyze/rule_index.h"

#include <algorithm>
#include <stdexcept>

#include "traceparse/incident.h"
#include "util/embedded.h"
#include "util/files.h"

namespace traceparse {
namespace {

template <typename T>
void append(std::vector<T>& to, std::vector<T> more) {
  to.insert(to.end(), std::make_move_iterator(more.begin()), std::make_move_iterator(more.end()));
}

void append(RuleData& to, RuleData more) {
  append(to.rules, std::move(more.rules));
  append(to.platform, std::move(more.platform));
  append(to.libraries, std::move(more.libraries));
  append(to.dump_frames, std::move(more.dump_frames));
  append(to.boundary_frames, std::move(more.boundary_frames));
}

std::shared_ptr<const RuleIndex> builtin_index() {
  static const std::shared_ptr<const RuleIndex> index = [] {
    RuleData data;
    for (const EmbeddedFile& file : builtin_rule_files())
      append(data, parse_rule_file(file.content, "built-in", nullptr));
    return std::make_shared<const RuleIndex>(std::move(data));
  }();
  return index;
}

}  // namespace

RuleIndex::RuleIndex(RuleData content) : data(std::move(content)) {
  for (std::uint32_t index = 0; index < data.rules.size(); ++index) {
    for (const std::string& pattern : data.rules[index].frames) frames.add(pattern, index);
  }
  for (const std::string& pattern : data.dump_frames) dump_frames.add(pattern, 0);
  for (const std::string& pattern : data.boundary_frames) boundary_frames.add(pattern, 0);
  for (const std::string& prefix : data.platform) owners.add(prefix, static_cast<std::uint32_t>(Owner::platform));
  for (const std::string& prefix : data.libraries) owners.add(prefix, static_cast<std::uint32_t>(Owner::library));
  frames.build();
  dump_frames.build();
  boundary_frames.build();
  owners.build();
}

const Rule& RuleIndex::by_id(std::string_view id) const {
  for (const Rule& rule : data.rules) {
    if (rule.id == id) return rule;
  }
  throw std::logic_error("no built-in rule " + std::string(id));
}

RuleSet::RuleSet() : index_(builtin_index()) {}

RuleSet::RuleSet(std::shared_ptr<const RuleIndex> index) : index_(std::move(index)) {}

RuleSet RuleSet::with_file(const std::filesystem::path& path) const {
  return with_json(read_whole_file(path), path.string());
}

RuleSet RuleSet::with_json(std::string_view json, const std::string& name) const {
  RuleData data = parse_rule_file(json, name, &index_->data);
  RuleData earlier = index_->data;
  std::erase_if(earlier.rules, [&](const Rule& old) {
    return std::any_of(data.rules.begin(), data.rules.end(), [&](const Rule& rule) { return rule.id == old.id; });
  });
  append(data, std::move(earlier));
  return RuleSet(std::make_shared<const RuleIndex>(std::move(data)));
}

const std::vector<Rule>& RuleSet::rules() const& { return index_->data.rules; }

}  // namespace traceparse
