// Signatures, groups, baselines and stored results.
#include <unistd.h>

#include <tuple>

#include "support/traces.h"

namespace traceparse::test {
namespace {

std::string signature(const std::string& text) { return only_incident(text).signature; }

std::string sleeping_in(const Lines& callers) {
  return signature(main_only("Sleeping", Lines{"java.lang.Thread.sleep"} + callers));
}

TriageResult triage_of(const Lines& texts, const TriageFilter& filter = {}) {
  Triage triage({.filter = filter});
  for (const std::string& text : texts) {
    for (const Incident& incident : analyze_bytes(text, std::to_string(text.size())).incidents)
      triage.add_incident(incident);
  }
  return triage.finish();
}

// Users store these. A change here breaks their baselines.
TEST(Signature, Version1IsPinned) {
  EXPECT_EQ(signature(sample("deadlock.txt")), "v1:4227aaf05fb94d95");
  EXPECT_EQ(signature(sample("lock-chain.txt")), "v1:ac8b5ad9dfbfecbe");
  EXPECT_EQ(signature(sample("sleep.txt")), "v1:4c7dbe512b92fc0e");
  EXPECT_EQ(signature(sample("idle.txt")), "v1:6cee062e093c0658");
  EXPECT_EQ(signature(main_only("Runnable",
                                {"com.acme.notes.A.inner", "com.acme.notes.A.loop", "com.acme.notes.Main.onClick"})),
            "v1:38e37b2aadef59a9");
  EXPECT_EQ(signature(main_only("Native", {"android.graphics.HardwareRenderer.nSetStopped"})), "v1:6f054de1f1f10b2e");
}

TEST(Signature, IgnoresWhatCompilersNumber) {
  const std::string app = "com.acme.notes.Main";
  const std::string lambda = sleeping_in({app + ".lambda$onCreate$0(Main.java:3)"});
  for (const char* const form :
       {".lambda$onCreate$7$com-acme-notes-Main", ".onCreate$lambda$2", ".onCreate$lambda-3$lambda-1"}) {
    EXPECT_EQ(sleeping_in({app + "$$ExternalSyntheticLambda4.run", app + form}), lambda) << form;
  }
  EXPECT_EQ(sleeping_in({app + "$1.run", "android.os.Looper.loop"}),
            sleeping_in({app + "$12.run", "android.os.Looper.loopOnce"}));
  EXPECT_NE(sleeping_in({app + ".lambda$onResume$0"}), lambda);
}

TEST(Signature, FollowsTheRootNotTheVictim) {
  const auto held = [](const std::string& victim, const std::string& root) {
    return signature(process(thread("main", 1, "Blocked", {victim, waits("0x1", 2)}) +
                             thread("pool-3", 2, "Sleeping", {"java.lang.Thread.sleep", root})));
  };
  EXPECT_EQ(held("com.acme.notes.A.a", "com.acme.notes.Store.load"),
            held("com.acme.notes.B.b", "com.acme.notes.Store.load"));
  EXPECT_NE(held("com.acme.notes.A.a", "com.acme.notes.Store.load"),
            held("com.acme.notes.A.a", "com.acme.notes.Store.save"));
  EXPECT_NE(sleeping_in({"okio.Retry.pause", "com.acme.notes.A.a"}),
            sleeping_in({"okio.Retry.pause", "com.acme.notes.B.b"}));
}

TEST(Signature, OfACycleIsTheSameFromAnyThread) {
  const auto link = [](const std::string& name, int tid, const std::string& method, int holder) {
    return thread(name, tid, "Blocked", {"com.acme.notes." + method, waits("0x" + std::to_string(holder), holder)});
  };
  const std::string direct = signature(process(link("main", 1, "A.a", 2) + link("w", 2, "B.b", 1)));
  EXPECT_EQ(signature(process(link("main", 1, "B.b", 2) + link("w", 2, "A.a", 1))), direct);
  EXPECT_EQ(signature(process(link("main", 1, "C.c", 3) + link("v", 2, "A.a", 3) + link("w", 3, "B.b", 2))), direct);
  EXPECT_NE(signature(process(link("main", 1, "A.a", 2) + link("w", 2, "C.c", 1))), direct);
}

TEST(Signature, OfABusyThreadIsTheSameAnywhereInItsLoop) {
  const auto busy = [](const Lines& top, const std::string& loop) {
    return signature(main_only("Runnable", top + Lines{"com.acme.notes.Importer." + loop, "com.acme.notes.Main.onClick",
                                                       "android.view.View.performClick"}));
  };
  EXPECT_EQ(busy({"java.util.regex.Matcher.find", "com.acme.notes.Lexer.next"}, "run"), busy({}, "run"));
  EXPECT_EQ(busy({"com.google.gson.Gson.toJson"}, "run"), busy({}, "run"));
  EXPECT_NE(busy({}, "export"), busy({}, "run"));
}

TEST(Signature, OfAnIdleAnrIsItsProcessAndReason) {
  const std::string idle = sample("idle.txt");
  EXPECT_EQ(signature(replaced(idle, "7033", "81")), signature(idle));
  EXPECT_NE(signature(replaced(idle, "Cmd line: com.acme.notes", "Cmd line: com.acme.mail")), signature(idle));
  EXPECT_NE(signature(replaced(idle, "executing service", "Broadcast of Intent")), signature(idle));
}

TEST(Triage, CountsAnAnrOnceWithAllThatItsRecordsShow) {
  const std::string trace = sample("lock-chain.txt");
  const TriageResult result =
      triage_of({sample("sleep.txt"), trace, sample("dropbox-entry.txt"), replaced(trace, "03-06", "03-09")});
  EXPECT_EQ(std::tie(result.incident_count, result.duplicate_count), std::tuple(3U, 1U));
  const Group& group = result.groups.at(0);
  EXPECT_EQ(std::tie(group.count, group.root_cause, group.title), std::tuple(2U, Cause::io, "I/O in Store.load"));
  EXPECT_THAT(group.app_versions, ElementsAre(Tally{"1.4 (42)", 1}));
  EXPECT_THAT(group.factors, ElementsAre(Tally{"io-pressure", 1}));
  EXPECT_EQ(std::tie(group.first_seen.value().day, group.last_seen.value().day), std::tuple(6, 9));
}

TEST(Triage, LookAlikesAndUndatedPastesAreNotDuplicates) {
  EXPECT_EQ(triage_of({main_only("Sleeping", kSleep), main_only("Native", kIdle)}).incident_count, 2U);
  EXPECT_EQ(triage_of({sample("pastes/newlines-lost.txt"), sample("pastes/newlines-lost.txt")}).incident_count, 2U);
}

TEST(Triage, LogGivesAnIdleTraceItsReasonAndSoItsGroup) {
  const std::string idle = sample("idle.txt");
  const std::string bare = replaced(idle, "Subject:", "");
  const std::string log = sample("idle-logcat.txt");
  EXPECT_EQ(triage_of({bare.substr(bare.find("-----")), log}).groups.at(0).signature, signature(idle));
  EXPECT_EQ(written(triage_of({idle, log}), Format::json), written(triage_of({log, idle}), Format::json));
}

TEST(Triage, SkimmingChangesNoGroup) {
  std::string pool;
  for (int tid = 3; tid < 19; ++tid)
    pool += thread("binder:100_" + std::to_string(tid), tid, "Sleeping", serves("INotes", "get"));
  const std::string app = process(thread("main", 1, "Native", kIdle) + thread("w", 2, "Sleeping", kSleep) + pool +
                                  "Free memory until OOME 1MB\nMax memory 256MB\n");
  const Lines dumping = {"com.android.server.am.ActivityManagerService.dumpStackTraces",
                         "com.android.server.am.ActiveServices.serviceTimeout"};
  const std::string system_server =
      process(thread("main", 1, "Native", kIdle, 900) + thread("am", 2, "Native", dumping, 900), 900, "system_server");
  const std::string path = testing::TempDir() + "anrtrace-skimmed-" + std::to_string(getpid());
  for (const std::string& text :
       {app + system_server, sample("lock-chain.txt") + system_server, sample("binder-deadlock.txt")}) {
    std::ofstream(path) << text;
    Triage skimmed;
    skimmed.add_path(path);
    Triage whole;
    for (const Incident& incident : analyze_path(path).incidents) whole.add_incident(incident);
    EXPECT_EQ(written(skimmed.finish(), Format::json), written(whole.finish(), Format::json));
  }
  std::filesystem::remove(path);
  EXPECT_EQ(only_incident(app + system_server).factors.size(), 2U);
}

TEST(Triage, SaysWhichCountsComeFromSnapshots) {
  Triage triage;
  triage.add_bytes("------ VM TRACES JUST NOW (/data/anr/traces.txt.bugreport) ------\n" + sample("deadlock.txt"),
                   "report");
  triage.add_bytes(sample("sleep.txt"), "trace");
  const TriageResult result = triage.finish();
  ASSERT_EQ(result.groups.size(), 2U);
  for (const Group& group : result.groups)
    EXPECT_EQ(group.snapshot_count, group.root_cause == Cause::deadlock ? 1U : 0U);
  EXPECT_THAT(written(result, Format::text), HasSubstr("1 deadlocked main thread seen only in a snapshot"));
}

TEST(Triage, Filters) {
  const Lines all = {sample("deadlock.txt"), sample("lock-chain.txt"), sample("sleep.txt")};
  EXPECT_EQ(triage_of(all, {.causes = {Cause::io, Cause::sleep}}).incident_count, 2U);
  EXPECT_EQ(triage_of(all, {.process = "mail"}).filtered_count, 3U);
  EXPECT_EQ(triage_of(all, {.since = parse_timestamp("2024-03-06"), .until = parse_timestamp("2024-03-07")})
                .groups.at(0)
                .root_cause,
            Cause::io);
  EXPECT_THROW(triage_of(all, {.process = "("}), Error);
}

TEST(Triage, CsvHasNoCellThatRuns) {
  const std::string csv =
      written(triage_of({replaced(sample("sleep.txt"), "Cmd line: com.acme.notes", "Cmd line: =cmd|\"x\";@SUM(1)")}),
              Format::csv);
  EXPECT_THAT(csv, HasSubstr(R"x(,"'=cmd|""x"";'@SUM(1)",)x"));
}

TEST(StoredVersion1, BaselineMarksGroups) {
  const std::string sleep = sample("sleep.txt");
  TriageResult result =
      triage_of({sleep, replaced(sleep, "8120", "8200"), sample("deadlock.txt"), sample("binder-deadlock.txt")});
  compare_to_baseline(result, load_baseline(ANRTRACE_TESTDATA "/v1/triage.json"));
  std::vector<std::pair<Cause, Trend>> marks;
  for (const Group& group : result.groups) marks.emplace_back(group.root_cause, group.trend.value());
  EXPECT_THAT(marks, testing::UnorderedElementsAre(
                         std::pair(Cause::sleep, Trend::grown), std::pair(Cause::deadlock, Trend::known),
                         std::pair(Cause::deadlock, Trend::added), std::pair(Cause::io, Trend::gone)));
  EXPECT_THROW(load_baseline(ANRTRACE_TESTDATA "/v1/analyze.json"), Error);
}

// tests/cli/test_formats.py checks that no stored field is ever missing from what is written now.
TEST(StoredVersion1, AnalysisLoadsWhole) {
  const Analysis stored = analysis_from_json(sample("v1/analyze.json"));
  ASSERT_EQ(stored.incidents.size(), 2U);
  EXPECT_EQ(stored.incidents[0].chain.at(1).frames.at(0).pc, 0x4c35cU);
  EXPECT_EQ(stored.incidents[1].timeline.at(0).duration_ms, 20'600);
  EXPECT_EQ(analysis_from_json(sample("v1/analyze.jsonl")).incidents.at(0).deadlocks.at(0).threads.size(), 2U);
  const std::string again = written(stored, Format::json);
  EXPECT_EQ(written(analysis_from_json(again), Format::json), again);
  EXPECT_THROW(analysis_from_json(replaced(again, "\"schema_version\": 1", "\"schema_version\": 2")), Error);
}

}  // namespace
}  // namespace traceparse::test
