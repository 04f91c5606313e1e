find_program(ANRTRACE_DOT dot)
anrtrace_test(report_test formats_test.cpp)
target_compile_definitions(report_test PRIVATE ANRTRACE_DOT="${ANRTRACE_DOT}")

# A Python from pyenv or a virtual environment does not see the Selenium that Debian installs.
find_program(ANRTRACE_BROWSER_PYTHON python3 HINTS /usr/bin DOC "A Python that has Selenium")
if(TARGET anrtrace)
  add_test(NAME browser
           COMMAND ${ANRTRACE_BROWSER_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/browser_test.py $<TARGET_FILE:anrtrace>)
  set_tests_properties(browser PROPERTIES LABELS browser TIMEOUT 300)
endif()
