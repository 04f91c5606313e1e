find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
find_package(Boost 1.74 REQUIRED CONFIG)
find_package(fmt 9 REQUIRED)
find_package(nlohmann_json 3.10 REQUIRED)
find_package(LibArchive REQUIRED)
pkg_check_modules(TRACEPARSE_RE2 REQUIRED IMPORTED_TARGET re2)
pkg_check_modules(TRACEPARSE_XXHASH REQUIRED IMPORTED_TARGET libxxhash)

add_library(traceparse)
add_library(traceparse::traceparse ALIAS traceparse)
target_compile_features(traceparse PUBLIC cxx_std_20)
target_include_directories(traceparse
  PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>
  PRIVATE src)
target_compile_definitions(traceparse PRIVATE TRACEPARSE_VERSION="${PROJECT_VERSION}")
target_link_libraries(traceparse PRIVATE
  Threads::Threads Boost::headers fmt::fmt nlohmann_json::nlohmann_json LibArchive::LibArchive
  PkgConfig::TRACEPARSE_RE2 PkgConfig::TRACEPARSE_XXHASH)

foreach(stage model util input parse symbols analyze triage report)
  include(src/${stage}/sources.cmake)
endforeach()
