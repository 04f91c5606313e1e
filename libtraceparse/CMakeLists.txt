find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
find_package(Boost REQUIRED CONFIG)
find_package(fmt REQUIRED)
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
  Threads::Threads fmt::fmt LibArchive::LibArchive PkgConfig::TRACEPARSE_RE2 PkgConfig::TRACEPARSE_XXHASH
  $<BUILD_INTERFACE:Boost::headers> $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)

# Structs may gain members in a minor release, which keeps source compatible but not binaries.
set_target_properties(traceparse PROPERTIES
  VERSION ${PROJECT_VERSION}
  SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR}
  POSITION_INDEPENDENT_CODE ON
  CXX_VISIBILITY_PRESET hidden
  VISIBILITY_INLINES_HIDDEN ON)
if(BUILD_SHARED_LIBS AND NOT APPLE)
  target_link_options(traceparse PRIVATE LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
endif()

foreach(stage model util input parse symbols analyze triage report c_api)
  include(src/${stage}/sources.cmake)
endforeach()
