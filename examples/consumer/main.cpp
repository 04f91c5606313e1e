// Prints one line for each ANR in a file, folder or archive.
#include <traceparse/traceparse.h>

#include <iostream>

int main(int argc, char** argv) {
  if (argc != 2) {
    std::cerr << "usage: consumer PATH\n";
    return 2;
  }
  const traceparse::Analysis analysis = traceparse::analyze_path(argv[1]);
  for (const traceparse::Incident& incident : analysis.incidents) {
    std::cout << to_string(incident.verdict.root_cause) << ": " << traceparse::printable(incident.verdict.summary)
              << '\n';
  }
  for (const traceparse::Diagnostic& diagnostic : analysis.diagnostics) {
    std::cerr << traceparse::printable(to_string(diagnostic.source) + ": " + diagnostic.message) << '\n';
  }
  return analysis.incidents.empty() ? 3 : 0;
}
