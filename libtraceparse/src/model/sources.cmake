target_sources(traceparse PRIVATE
  src/model/lookup.cpp
  src/model/names.cpp
  src/model/reason_text.cpp
  src/model/timestamp.cpp
  src/model/version.cpp)
