find_package(CLI11 2.1 REQUIRED)

add_executable(anrtrace
  analyze.cpp
  flags.cpp
  main.cpp
  messages.cpp
  output.cpp
  parse.cpp
  read_dumps.cpp
  retrace.cpp
  rules.cpp
  settings.cpp
  threads.cpp
  triage.cpp)
target_link_libraries(anrtrace PRIVATE traceparse::traceparse CLI11::CLI11)
