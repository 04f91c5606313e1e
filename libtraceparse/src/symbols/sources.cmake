target_sources(traceparse PRIVATE
  src/symbols/demangle.cpp)
