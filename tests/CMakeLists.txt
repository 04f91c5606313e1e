find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)
include(GoogleTest)

# anrtrace_test(<name> <source>...) adds a GoogleTest program, which may also use the library's private headers.
function(anrtrace_test name)
  add_executable(${name} ${ARGN})
  target_include_directories(${name} PRIVATE ${PROJECT_SOURCE_DIR}/tests ${PROJECT_SOURCE_DIR}/libtraceparse/src)
  target_link_libraries(${name} PRIVATE traceparse GTest::gmock GTest::gtest_main)
  target_compile_definitions(${name} PRIVATE ANRTRACE_TESTDATA="${PROJECT_SOURCE_DIR}/testdata")
  # Optimising the tests would double their build time and gain nothing.
  target_compile_options(${name} PRIVATE -O0)
  gtest_discover_tests(${name} DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60 PROPERTIES ENVIRONMENT RC_PARAMS=seed=20240305)
endfunction()

anrtrace_test(library_test
  c_api_test.cpp graph_test.cpp input_test.cpp parser_test.cpp property_test.cpp rules_test.cpp triage_test.cpp
  verdict_test.cpp)
target_link_libraries(library_test PRIVATE rapidcheck)
anrtrace_test(thread_safety_test thread_safety_test.cpp)

# Debian's interpreter comes first because it has Debian's modules. Without one these tests fail, but the rest builds.
find_program(ANRTRACE_PYTHON python3 HINTS /usr/bin)
add_subdirectory(report)
add_subdirectory(symbols)

# The real command, driven from Python.
foreach(name archives commands dask docs formats golden hostile)
  add_test(NAME cli.${name} COMMAND ${ANRTRACE_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/cli/test_${name}.py)
  set_tests_properties(cli.${name} PROPERTIES ENVIRONMENT ANRTRACE=$<TARGET_FILE:anrtrace> TIMEOUT 600)
endforeach()
# ASan cannot start under a cap on the address space.
set_tests_properties(cli.hostile PROPERTIES LABELS unsanitized)
