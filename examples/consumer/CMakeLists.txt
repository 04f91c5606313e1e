# A stand-alone project that links libtraceparse: the installed one, or, with -DTRACEPARSE_GIT_URL=..., a fetched one.
cmake_minimum_required(VERSION 3.21)
project(consumer LANGUAGES CXX)

if(TRACEPARSE_GIT_URL)
  set(TRACEPARSE_GIT_TAG main CACHE STRING "The branch, tag or commit to fetch")
  include(FetchContent)
  FetchContent_Declare(traceparse GIT_REPOSITORY ${TRACEPARSE_GIT_URL} GIT_TAG ${TRACEPARSE_GIT_TAG})
  FetchContent_MakeAvailable(traceparse)
else()
  find_package(traceparse 1.0 REQUIRED)
endif()

add_executable(consumer main.cpp)
target_link_libraries(consumer PRIVATE traceparse::traceparse)
