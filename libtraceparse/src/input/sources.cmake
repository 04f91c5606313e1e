target_sources(traceparse PRIVATE
  src/input/archive_reader.cpp
  src/input/byte_stream.cpp
  src/input/decoder.cpp
  src/input/folder_walk.cpp
  src/input/json_documents.cpp
  src/input/limits.cpp
  src/input/line_splitter.cpp
  src/input/logcat_prefix.cpp
  src/input/paste_repair.cpp
  src/input/unpacker.cpp)

if(ANRTRACE_WITH_ISAL)
  pkg_check_modules(TRACEPARSE_ISAL IMPORTED_TARGET libisal)
endif()
if(ANRTRACE_WITH_ISAL AND TRACEPARSE_ISAL_FOUND)
  target_sources(traceparse PRIVATE src/input/gzip_stream.cpp)
  target_compile_definitions(traceparse PRIVATE TRACEPARSE_HAVE_ISAL)
  target_link_libraries(traceparse PRIVATE PkgConfig::TRACEPARSE_ISAL)
endif()
