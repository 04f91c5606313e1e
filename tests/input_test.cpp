// The same ANR in every form that text can take. tests/cli has the archives.
#include <tuple>

#include "support/traces.h"

namespace traceparse::test {
namespace {

std::string verdicts(const std::string& text) {
  std::string result;
  for (const Incident& incident : analyze_bytes(text).incidents) {
    result += incident.process + incident.signature + incident.verdict.summary +
              std::to_string(incident.factors.size()) + "\n";
  }
  return result;
}

std::string utf16(const std::string& text, bool big_endian) {
  std::string wide;
  for (const char c : text) wide += big_endian ? std::string{'\0', c} : std::string{c, '\0'};
  return wide;
}

std::string each_line(const std::string& text, const std::string& before, const std::string& after = "") {
  std::string result;
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line);) result.append(before).append(line).append(after).append("\n");
  return result;
}

TEST(Input, Encodings) {
  for (const char* const name : {"binder-deadlock.txt", "dropbox-entry.txt", "idle-logcat.txt"}) {
    const std::string text = sample(name);
    const std::string crlf = replaced(text, "\n", "\r\n");
    const std::string forms[] = {"\xef\xbb\xbf" + text,
                                 crlf,
                                 replaced(text, "\n", "\r\r\n"),
                                 replaced(text, "\n", "\r"),
                                 "\xff\xfe" + utf16(crlf, false),
                                 "\xfe\xff" + utf16(crlf, true),
                                 utf16(crlf, false),
                                 utf16(text, true),
                                 std::string(900, '\0') + text + std::string(900, '\0'),
                                 "\xce\xf2\xf7\xb8\xf2 \xff\n" + text,
                                 replaced(text, "\n", " \n")};
    ASSERT_NE(verdicts(text), "");
    for (const std::string& form : forms)
      EXPECT_EQ(verdicts(form), verdicts(text)) << name << " form " << &form - forms;
  }
}

TEST(Input, DamageFromPasting) {
  const std::string text = sample("deadlock.txt");
  const std::string forms[] = {"See:\n```text\n" + text + "```\nThanks!\n",
                               each_line(text, "> "),
                               each_line(text, "    "),
                               replaced(replaced(text, "\n  ", "\n"), "\n", "\n\n"),
                               replaced(text, "\n", " "),
                               replaced(text, "\n", "\\n"),
                               replaced(text, "\"", "\u201c"),
                               replaced(text, " ", "\u00a0"),
                               replaced(replaced(text, "-----", "\u2014\u2014"), "  - ", "  \u2013 "),
                               replaced(replaced(text, "<", "&lt;"), ">", "&gt;"),
                               replaced(text, ")\n  ", ") // why (really)?\n  "),
                               each_line(text, "03-05 10:15:43.001  4321  4330 I com.acme.notes: ")};
  for (const std::string& form : forms) EXPECT_EQ(verdicts(form), verdicts(text)) << form;
}

TEST(Input, ConsoleExports) {
  const std::tuple<std::string, Cause, std::size_t> cases[] = {{"crashlytics-fenced", Cause::deadlock, 2},
                                                               {"crashlytics-web-no-at", Cause::deadlock, 2},
                                                               {"newlines-lost", Cause::deadlock, 2},
                                                               {"android-studio", Cause::deadlock, 2},
                                                               {"translated-lock-hint", Cause::io, 2},
                                                               {"markdown-emphasis", Cause::blocked, 1},
                                                               {"sentry-exception", Cause::blocked, 1},
                                                               {"sentry-native", Cause::blocked, 1},
                                                               {"anr-watchdog-in-logcat", Cause::sleep, 1},
                                                               {"bugsnag", Cause::sleep, 1},
                                                               {"bare-native-stack", Cause::sleep, 1},
                                                               {"quoted-with-blank-lines", Cause::io, 1},
                                                               {"numbered-with-signatures", Cause::io, 1},
                                                               {"play-console-hints", Cause::render, 1},
                                                               {"play-console-2017", Cause::render, 1},
                                                               {"runtime-prefix", Cause::render, 1},
                                                               {"play-console-doubled-headers", Cause::idle, 1},
                                                               {"location-first", Cause::binder, 1},
                                                               {"native-columns", Cause::sleep, 1},
                                                               {"symbol-and-library", Cause::io, 1}};
  for (const auto& [name, root_cause, links] : cases) {
    const Incident incident = only_incident(sample("pastes/" + name + ".txt"));
    EXPECT_EQ(std::tuple(incident.verdict.root_cause, incident.chain.size(), chain_of(incident).at(0)),
              std::tuple(root_cause, links, "main"))
        << name;
  }
}

const std::string kBlock =
    "ANR in com.acme.notes (com.acme.notes/.Main)\nPID: 100\nReason: executing service a.b/.C\nLoad: 6.4 / 4.17 / "
    "3.4\n";

TEST(Input, LogcatPrefixes) {
  const std::string time = "03-05 10:15:49.120";
  const std::string rest = each_line(kBlock.substr(kBlock.find("PID")), std::string(40, ' '));
  const std::string title = kBlock.substr(0, kBlock.find("PID"));
  const std::string forms[] = {
      each_line(kBlock, time + "  1500  1760 E ActivityManager: "),
      each_line(kBlock, time + "  root  1500  1760 E ActivityManager: "),
      each_line(kBlock, "2024-" + time + "456 +0100  1500  1760 E ActivityManager: "),
      each_line(kBlock, "1709630149.120  1500  1760 E ActivityManager: "),
      each_line(kBlock, "   812.120  1500  1760 E ActivityManager: "),
      each_line(kBlock, time + " E/ActivityManager( 1500): "),
      each_line(kBlock, time + ": E/ActivityManager(1500): "),
      each_line(kBlock, "E/ActivityManager( 1000: 1500): "),
      each_line(kBlock, "E/ActivityManager: "),
      each_line(kBlock, "E( 1500) ", "  (ActivityManager)"),
      each_line(kBlock, "E( 1500: 1760) "),
      each_line(kBlock, "\x1b[38;5;196m" + time + "  1500  1760 E ActivityManager: ", "\x1b[0m"),
      "[ " + time + "  1500: 1760 E/ActivityManager ]\n" + kBlock + "\n",
      time + " 1500-1760/? E/ActivityManager\ufe55 " + title + rest,
      "2024-" + time + "  1500-1760  ActivityManager   system_server   E  " + title + rest,
      kBlock,
  };
  for (const std::string& form : forms) {
    SCOPED_TRACE(form);
    const Incident log = only_incident(form);
    EXPECT_EQ(std::tie(log.process, log.pid, log.reason.value().type, log.verdict.rule),
              std::tuple("com.acme.notes", 100, ReasonType::service, "log-only"));
    EXPECT_EQ(log.device.load.value()[1], 4.17);
    EXPECT_EQ(only_incident(form + "\n" + main_only("Sleeping", kSleep)).reason.value().type, ReasonType::service);
  }
}

TEST(Input, LogAndTraceJoinInEitherOrderButNotAcrossPidsOrMinutes) {
  const auto count = [](const std::string& first, const std::string& second) {
    std::vector<Incident> incidents;
    Analyzer analyzer({.on_incident = [&](Incident incident) { incidents.push_back(std::move(incident)); }});
    analyzer.add_bytes(first, "first");
    analyzer.add_bytes(second, "second");
    analyzer.finish();
    return std::pair(incidents.size(), incidents.at(0).verdict.rule);
  };
  const std::string trace = sample("idle.txt");
  const std::string log = sample("idle-logcat.txt");
  EXPECT_EQ(count(trace, log), std::pair(std::size_t{1}, std::string("idle-recovered")));
  EXPECT_EQ(count(log, trace), count(trace, log));
  EXPECT_EQ(count(trace, replaced(log, "7033", "7034")).first, 2U);
  EXPECT_EQ(count(trace, replaced(log, "14:20", "14:30")).first, 2U);
  // An app's own log has the events but not the system's report.
  EXPECT_EQ(count(trace, replaced(replaced(log, "ANR in", "x"), "am_anr", "y")), count(trace, log));
}

TEST(Input, TwoAnrsOfOneProcessKeepTheirOwnLogs) {
  const auto log = [](const std::string& time) {
    return each_line(kBlock, "03-05 " + time + ".000  1500  1760 E ActivityManager: ");
  };
  const Analysis analysis = analyze_bytes(log("10:15:25") + log("10:15:45") + main_only("Sleeping", kSleep));
  ASSERT_EQ(analysis.incidents.size(), 2U);
  EXPECT_EQ(analysis.incidents[0].origin, Origin::log_report);
  EXPECT_EQ(analysis.incidents[1].sightings.at(1).time.value().second, 45);
}

TEST(Input, DumpsysDropbox) {
  const auto entry = [](const std::string& title, const std::string& text) {
    return std::string(40, '=') + "\n2024-03-06 18:02:14 " + title + "\n" + text + "\n";
  };
  const Analysis analysis = analyze_bytes(
      "Drop box contents: 3 entries\n\n" + entry("data_app_crash (text, 9 bytes)", main_only("Native", kIdle)) +
      entry("data_app_anr (contents lost)", "") +
      entry("data_app_anr (compressed text, 9 bytes)", sample("dropbox-entry.txt")));
  ASSERT_EQ(analysis.incidents.size(), 1U);
  EXPECT_EQ(analysis.incidents[0].app_version, "1.4 (42)");
  EXPECT_THAT(codes_of(analysis), ElementsAre("lost"));
}

TEST(Input, BugreportReportsDeadlockedMainsAndTheLastAnrOnce) {
  const std::string now = replaced(sample("deadlock.txt"), "Subject:", "");
  const Analysis analysis = analyze_bytes(
      "== dumpstate: 2024-03-08 15:00:00\n------ SYSTEM LOG (logcat -v threadtime) ------\n" +
      sample("idle-logcat.txt") + "------ VM TRACES JUST NOW (/data/anr/x: 2024-03-08 15:00:01) ------\n" +
      main_only("Sleeping", kSleep) + now + "------ VM TRACES AT LAST ANR (/data/anr/y: 2024-03-08 14:20:28) ------\n" +
      sample("idle.txt") + "------ DUMPSYS (dumpsys) ------\n" + sample("pastes/bugsnag.txt"));
  ASSERT_EQ(analysis.incidents.size(), 2U);
  EXPECT_EQ(std::tie(analysis.incidents[0].kind, analysis.incidents[0].pid), std::tuple(IncidentKind::anr, 7033));
  EXPECT_EQ(std::tie(analysis.incidents[1].kind, analysis.incidents[1].pid), std::tuple(IncidentKind::snapshot, 4321));
}

TEST(Input, OwnReportIsNotAnotherAnr) {
  const Analysis analysis = analyze_bytes(sample("deadlock.txt") + sample("lock-chain.txt"));
  for (const Format format : {Format::text, Format::markdown}) {
    const std::string report = written(analysis, format);
    const Analysis again = analyze_bytes(report);
    EXPECT_THAT(again.incidents, IsEmpty());
    EXPECT_THAT(again.diagnostics.at(0).message, HasSubstr("anrtrace wrote"));
    EXPECT_EQ(only_incident(report + sample("sleep.txt")).verdict.cause, Cause::sleep);
  }
}

TEST(Input, Xcrash) {
  const Incident incident = only_incident(
      "*** *** *** *** ***\nCrash type: 'anr'\nCrash time: '2024-03-05T10:15:42.645+0800'\nApp version: '1.4'\n"
      "pid: 100  >>> com.acme.notes <<<\n\n--- --- ---\nCmd line: com.acme.notes\nDALVIK THREADS (1):\n" +
      thread("main", 1, "Sleeping", kSleep) + "+++ +++ +++\nlogcat:\n");
  EXPECT_EQ(std::tie(incident.pid, incident.app_version, incident.verdict.cause), std::tuple(100, "1.4", Cause::sleep));
}

TEST(Input, JsonEventsSurviveABrokenNeighbour) {
  const auto event = [](int pid) {
    const std::string dump = process(thread("main", 1, "Sleeping", kSleep, pid), pid);
    return R"({"anr": {"why": "No response to onStartJob", "dump": ")" +
           replaced(replaced(dump, "\"", "\\\""), "\n", "\\n") + "\"}}\n";
  };
  const Analysis analysis = analyze_bytes(event(1) + "{\"cut\": [1,\n" + event(2));
  ASSERT_EQ(analysis.incidents.size(), 2U);
  EXPECT_EQ(std::tie(analysis.incidents[1].reason.value().type, analysis.incidents[1].source.line),
            std::tuple(ReasonType::job, 3U));
  EXPECT_THAT(codes_of(analysis), ElementsAre("bad-json"));
  EXPECT_EQ(only_incident(event(1).substr(0, event(1).find("----- end"))).verdict.cause, Cause::sleep);
}

TEST(Input, FileWithNoAnrSaysWhatItIs) {
  const std::string stack =
      "\tat com.acme.A.b(A.java:1)\n\tat android.app.ActivityThread.main(ActivityThread.java:2)\n";
  const std::string log = "03-05 10:15:49.120  4321  4321 E art: ";
  const std::pair<std::string, std::string> cases[] = {
      {"", "empty"},
      {"Dear all,\nlook at this (now)\nUpload (running)\nfoo.bar(x)\nSubject: lunch\n", "this text"},
      {"java.lang.IllegalStateException: no\n" + stack, "crash"},
      {"*** *** *** *** ***\nbacktrace:\n  #00 pc 00000010  /lib/libc.so (abort+8)\n  #01 pc 00000010  /lib/a.so\n",
       "tombstone"},
      {each_line("FATAL EXCEPTION: main\n" + stack, log), "a log"},
      {each_line("Runtime aborting...\nDALVIK THREADS (1):\n" + thread("main", 1, "Runnable", kSleep), log), "a log"},
      {log + "ANR in Window{1a2b u0 a.b/.C}. Reason:x\n", "a log"},
      {"Drop box contents: 1 entries\n\n2024-03-05 10:15:49 data_app_anr (compressed text, 10 bytes)\n", "--print"},
      {R"({"a": 1})", "JSON"},
      {"\x7f"
       "ELF\x02\x01",
       "binary"},
  };
  for (const auto& [text, hint] : cases) {
    const Analysis analysis = analyze_bytes(text);
    EXPECT_THAT(analysis.incidents, IsEmpty()) << text;
    ASSERT_THAT(codes_of(analysis), ElementsAre("no-anr")) << text;
    EXPECT_THAT(analysis.diagnostics[0].message, HasSubstr(hint));
  }
}

TEST(Input, LimitNamesItselfAndSparesEarlierDumps) {
  const std::string first = main_only("Sleeping", kSleep) + "Subject: executing service a/.B\n";
  for (const std::string setting : {"line-bytes=120", "threads=4", "frames=12", "dump-bytes=4K"}) {
    AnalyzeOptions options;
    set_limit(options.limits, setting);
    const Analysis analysis = analyze_bytes(first + sample("binder-deadlock.txt").substr(140), "trace", options);
    EXPECT_EQ(analysis.incidents.size(), 1U) << setting;
    ASSERT_THAT(codes_of(analysis), ElementsAre("limit"));
    EXPECT_THAT(analysis.diagnostics[0].message, HasSubstr(setting.substr(0, setting.find('='))));
  }
  Limits limits;
  for (const char* const bad : {"frames", "frames=0", "frames=x", "speed=1"})
    EXPECT_THROW(set_limit(limits, bad), Error);
}

TEST(Input, TextThatIsNotUtf8IsFlaggedAndSpelledOut) {
  const Analysis analysis =
      analyze_bytes("Subject: App requested: caf\xe9 \x1b[2J\xc2\x9b\n" + main_only("Sleeping", kSleep));
  EXPECT_THAT(codes_of(analysis), ElementsAre("encoding"));
  EXPECT_THAT(written(analysis, Format::text), HasSubstr(R"(caf\xe9 \x1b[2J\u009b)"));
  EXPECT_THAT(written(analysis, Format::json), HasSubstr(R"(caf\ufffd \u001b[2J\u009b)"));
}

}  // namespace
}  // namespace traceparse::test
