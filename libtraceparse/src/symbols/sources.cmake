target_sources(traceparse PRIVATE
  src/symbols/demangle.cpp
  src/symbols/git.cpp
  src/symbols/java_frames.cpp
  src/symbols/mapping.cpp
  src/symbols/mapping_set.cpp
  src/symbols/mapping_syntax.cpp
  src/symbols/mappings.cpp
  src/symbols/retrace_text.cpp
  src/symbols/retracer.cpp
  src/symbols/source_tree.cpp
  src/symbols/text_line.cpp
  src/symbols/walk.cpp)

if(ANRTRACE_WITH_LIBDW)
  pkg_check_modules(TRACEPARSE_LIBDW IMPORTED_TARGET libdw libelf)
endif()
if(ANRTRACE_WITH_LIBDW AND TRACEPARSE_LIBDW_FOUND)
  target_sources(traceparse PRIVATE
    src/symbols/dwarf_index.cpp
    src/symbols/elf_file.cpp
    src/symbols/native_symbols.cpp)
  target_link_libraries(traceparse PRIVATE PkgConfig::TRACEPARSE_LIBDW)
else()
  target_sources(traceparse PRIVATE src/symbols/native_symbols_absent.cpp)
endif()
