target_sources(traceparse PRIVATE
  src/util/files.cpp
  src/util/prose.cpp
  src/util/text.cpp
  src/util/text_store.cpp
  src/util/utf8.cpp)
