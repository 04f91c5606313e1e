target_sources(traceparse PRIVATE src/c_api/c_api.cpp)
