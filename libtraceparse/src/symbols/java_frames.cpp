// Tells the app's Java methods from other frames by their name, file and library.
#include "symbols/java_frames.h"

#include "util/text.h"

namespace traceparse {

std::string_view outermost_class(std::string_view name) {
  const std::size_t simple_name = name.rfind('.') + 1;
  return name.substr(0, name.find('$', simple_name + 1));
}

bool may_be_app_method(const Frame& frame) {
  if (!contains(frame.method, ".")) return false;
  // Play services modules and WebView run inside the app with their own obfuscation, and their short names collide
  // with the app's: "at q.a.b(:com.google.android.gms@1203@12.0:57)", "at J.N.a(chromium-Monochrome.aab-stable-1:3)".
  if (frame.kind == FrameKind::java) {
    return !frame.file.starts_with("chromium-") && !(frame.file.starts_with(':') && contains(frame.file, "@"));
  }
  return frame.kind == FrameKind::native && frame.method.find_first_of(": (") == npos &&
         !frame.library.ends_with(".so") &&
         contains_any(frame.library, {".oat", ".odex", ".vdex", ".dex", ".jar", ".apk", "jit-", "dalvik-"}) &&
         !contains_any(frame.library, {"/app_chimera/", "GmsCore", "/com.google.android.gms-", "/WebViewGoogle",
                                       "/com.google.android.webview-", "/com.android.chrome-", "/Trichrome"});
}

bool looks_obfuscated(const Frame& frame) {
  const std::string_view name = after_last(outermost_class(before_last(frame.method, '.')), '.');
  const bool is_short = name.size() == 1 || (name.size() > 1 && name.size() <= 3 && is_lower(name.front()));
  return may_be_app_method(frame) && is_short;
}

std::string_view map_id(const Frame& frame) {
  std::string_view file = frame.file;
  return eat(file, "r8-map-id-") ? file : std::string_view{};
}

}  // namespace traceparse
