// The hot path accepts only lines that are certainly intact. Any other goes through repair and returns as a pasted
// line.
#include "parse/stack_reader.h"

#include <algorithm>

#include "model/meaning.h"
#include "parse/export_lines.h"
#include "parse/fragment.h"
#include "parse/frame_lines.h"
#include "util/text.h"

namespace traceparse {
namespace {

constexpr std::size_t kLongestFieldLine = 200;

bool has_wait_line(const Thread& thread) {
  return std::any_of(thread.locks.begin(), thread.locks.end(),
                     [](const Lock& lock) { return lock.kind != LockKind::locked; });
}

bool is_field_line(std::string_view text) {
  return starts_with_any(text, {"group=", "sysTid=", "state=", "schedstat=", "stack=", "held mutexes"});
}

}  // namespace

bool StackReader::next_line(std::string_view text) {
  if (!eat(text, "  ")) return false;
  text = trim_left(text);
  if (text.empty()) return false;
  ends_in_holder_tid_ = false;
  switch (text.front()) {
    case 'a':
      return eat(text, "at ") && add_java_frame(text);
    case '|':
      if (!eat(text, "| ") || text.size() > kLongestFieldLine || text.starts_with("group=\xe2")) return false;
      parse_thread_fields(text, *thread_, builder_.store());
      return true;
    case 'n':
      if (!eat(text, "native: ")) return false;
      [[fallthrough]];
    case '#':
      return add_native_frame(text);
    case '-':
      return eat(text, "- ") && add_lock(text);
    case 'k':
      if (!eat(text, "kernel: ")) return false;
      if (!text.starts_with('(')) parse_kernel_frame(builder_.store().keep(text), add_frame());
      return true;
    case '(':
      return text == "(no managed stack frames)";
    case '.':
      if (!eat(text, "... repeated ") || thread_->frames.empty()) return false;
      thread_->frames.back().repeated = take_number<std::uint32_t>(text).value_or(0);
      return true;
    default:
      return false;
  }
}

inline Frame& StackReader::add_frame() {
  static constexpr Frame kBlank;  // Copying this is several times as fast as the code that g++ emits to clear one.
  builder_.count_frame();
  thread_->frames.push_back(kBlank);
  return thread_->frames.back();
}

// A stack's depth is unknown until its end, so it is read into a vector that is already large, and then copied once.
void StackReader::pause() {
  if (thread_ != nullptr && lent_) {
    thread_->frames.swap(roomy_frames_);
    thread_->frames = roomy_frames_;
    roomy_frames_.clear();
  }
  thread_ = nullptr;
  lent_ = false;
}

// A line is parsed before it is copied, since reading memory that has only just been written stalls the processor.
template <typename... Views>
void StackReader::keep_line(std::string_view line, Views&... parts) {
  const char* const copy = builder_.store().keep(line).data();
  ((parts = parts.empty() ? std::string_view() : std::string_view(copy + (parts.data() - line.data()), parts.size())),
   ...);
}

bool StackReader::add_java_frame(std::string_view text) {
  Frame& frame = add_frame();
  if (parse_java_frame(text, frame) && is_letter(frame.method.front()) &&
      static_cast<unsigned char>(frame.method.back()) < 0x80) {
    keep_line(text, frame.method, frame.file);
    return true;
  }
  thread_->frames.pop_back();
  return false;
}

bool StackReader::add_native_frame(std::string_view text) {
  Frame& frame = add_frame();
  if (parse_native_frame(text, frame)) {
    keep_line(text, frame.method, frame.library, frame.build_id);
    return true;
  }
  thread_->frames.pop_back();
  return false;
}

bool StackReader::add_lock(std::string_view text) {
  Lock lock;
  if (!parse_lock(builder_.store().keep(text), lock)) return false;
  const bool lost_holder = lock.kind == LockKind::waiting_to_lock && !lock.holder_tid && contains(text, "held");
  if ((lock.id.empty() && !contains(text, "an unknown object")) || lost_holder) return false;
  builder_.count_frame();
  lock.frame = static_cast<std::uint32_t>(std::max<std::size_t>(thread_->frames.size(), 1) - 1);
  thread_->locks.push_back(lock);
  ends_in_holder_tid_ = lock.holder_tid && is_digit(text.back());
  return true;
}

Thread* StackReader::open_thread() {
  Process* const section = builder_.section();
  return open_ && section != nullptr && !section->threads.empty() ? &section->threads.back() : nullptr;
}

void StackReader::begin_thread(const ThreadHeader& header, std::uint64_t line) {
  pause();
  builder_.reconsider_demand();
  if (builder_.skimming_victim() && !is_binder_pool_name(header.name)) return end_thread();
  thread_ = open_thread();
  // The Play Console of 2018 to 2021 prints a short header and then the full one.
  const bool doubled = thread_ != nullptr && thread_->frames.empty() && !thread_->sys_tid && !thread_->prio &&
                       thread_->name == header.name && (!thread_->tid || thread_->tid == header.tid);
  if (!doubled) {
    if (header.name == "main" && !builder_.has_markers() && builder_.section() != nullptr) {
      const Thread* const main = main_thread(*builder_.section());
      if (main != nullptr && !main->frames.empty() && main->tid == header.tid) builder_.finish(line);
    }
    thread_ = &builder_.add_thread(header.fields.empty() ? SectionKind::runtime : SectionKind::native, line);
    thread_->frames.swap(roomy_frames_);
    lent_ = true;
  }
  apply_header(header, *thread_, builder_.store());
  open_ = has_header_ = true;
  ignoring_ = ends_in_holder_tid_ = false;
}

void StackReader::end_thread() {
  pause();
  open_ = ends_in_holder_tid_ = false;
}

void StackReader::ignore_frames(bool ignore) {
  const Thread* const thread = open_thread();
  if (ignore || thread == nullptr || !thread->frames.empty()) end_thread();
  ignoring_ = ignore;
}

// "held by thread 1" may be what is left of "held by thread 17", and could close a cycle that does not exist.
void StackReader::distrust_last_line() {
  Thread* const thread = open_thread();
  if (thread != nullptr && ends_in_holder_tid_) thread->locks.back().holder_tid.reset();
}

bool StackReader::resume_for_frame(std::uint64_t line) {
  if (ignoring_) return false;
  if (thread_ != nullptr) return true;
  thread_ = open_thread();
  const bool named = possible_name_line_ + 1 == line && !builder_.has_markers();
  if (thread_ != nullptr && !stack_is_complete(*thread_) && (has_header_ || !named)) return true;
  thread_ = &builder_.add_thread(SectionKind::runtime, line);
  if (named) thread_->name = builder_.store().keep(possible_name_);
  open_ = true;
  has_header_ = false;
  return true;
}

void StackReader::add_pasted_lock(Lock lock) {
  Thread* const thread = open_thread();
  // Prose below a stack often quotes its lock lines again.
  if (thread == nullptr || stack_is_complete(*thread) || (lock.kind != LockKind::locked && has_wait_line(*thread)))
    return;
  builder_.count_frame();
  for (std::string_view* const text : {&lock.id, &lock.type, &lock.holder_name}) *text = builder_.store().keep(*text);
  lock.frame = static_cast<std::uint32_t>(std::max<std::size_t>(thread->frames.size(), 1) - 1);
  thread->locks.push_back(lock);
}

bool StackReader::pasted_line(std::string_view text, std::uint64_t line) {
  ThreadHeader header;
  Lock lock;
  Frame frame;
  TextStore scratch;
  std::string_view rest = text;
  const bool kernel = eat(rest, "kernel: ");
  // NOLINTBEGIN(bugprone-branch-clone): the loose forms of a header and a lock are tried only after the frames.
  if (parse_thread_header(text, header)) {
    begin_thread(header, line);
  } else if (parse_export_lock(text, lock)) {
    add_pasted_lock(lock);
  } else if (eat(rest, "| ") && is_field_line(rest)) {
    if (resume_for_frame(line)) parse_thread_fields(rest, *thread_, builder_.store());
  } else if (kernel ? parse_kernel_frame(rest, frame)
                    : ((eat(rest, "native: ") || rest.starts_with('#')) && parse_native_frame(rest, frame)) ||
                          parse_export_frame(text, frame, scratch)) {
    if (!resume_for_frame(line)) return true;
    for (std::string_view* const part : {&frame.method, &frame.file, &frame.library, &frame.build_id}) {
      *part = builder_.store().keep(*part);
    }
    add_frame() = frame;
  } else if (parse_export_header(text, header)) {
    begin_thread(header, line);
  } else if (Thread* const thread = open_thread(); thread != nullptr && parse_export_fields(text, header)) {
    apply_header(header, *thread, builder_.store());
  } else if (thread != nullptr && thread->state == ThreadState::blocked && parse_lock_hint(text, lock)) {
    add_pasted_lock(lock);
  } else if (thread != nullptr && !thread->frames.empty() && eat(rest, "... repeated ")) {
    thread->frames.back().repeated = take_number<std::uint32_t>(rest).value_or(0);
  } else {
    return false;
  }
  // NOLINTEND(bugprone-branch-clone)
  return true;
}

void StackReader::other_line(std::string_view text, std::uint64_t line) {
  if (thread_ != nullptr || text.size() > 64 || text.size() < 2 || !is_letter(text.front()) || text.back() == '.')
    return;
  eat_suffix(text, ":");
  possible_name_ = text;
  possible_name_line_ = line;
}

}  // namespace traceparse
