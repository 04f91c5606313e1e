find_program(ANRTRACE_DOT dot)
anrtrace_test(report_test formats_test.cpp)
target_compile_definitions(report_test PRIVATE ANRTRACE_DOT="${ANRTRACE_DOT}")

add_test(NAME browser COMMAND ${ANRTRACE_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/browser_test.py $<TARGET_FILE:anrtrace>)
set_tests_properties(browser PROPERTIES LABELS browser TIMEOUT 300)
