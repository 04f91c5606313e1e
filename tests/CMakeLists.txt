find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)
find_package(nlohmann_json REQUIRED)
include(GoogleTest)

# anrtrace_test(<name> <source>...) adds a GoogleTest program, which may also use the library's private headers.
function(anrtrace_test name)
  add_executable(${name} ${ARGN})
  target_include_directories(${name} PRIVATE ${PROJECT_SOURCE_DIR}/tests ${PROJECT_SOURCE_DIR}/libtraceparse/src)
  target_link_libraries(${name} PRIVATE traceparse GTest::gmock GTest::gtest_main nlohmann_json::nlohmann_json)
  target_compile_definitions(${name} PRIVATE ANRTRACE_TESTDATA="${PROJECT_SOURCE_DIR}/testdata")
  # Optimising the tests would double their build time and gain nothing.
  target_compile_options(${name} PRIVATE -O0)
  gtest_discover_tests(${name} DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60)
endfunction()
add_subdirectory(symbols)
