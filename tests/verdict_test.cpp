// Reasons, blame, Watchdog dumps, factors and the idle main thread.
#include <tuple>

#include "support/traces.h"

namespace traceparse::test {
namespace {

const std::string kSleeper = main_only("Sleeping", kSleep);
const std::string kIdler = main_only("Native", kIdle);

std::string log(const std::string& tag, const std::string& message, const std::string& time = "10:15:40", int pid = 100,
                int tid = 100) {
  return "03-05 " + time + ".000 " + std::to_string(pid) + " " + std::to_string(tid) + " I " + tag + ": " + message +
         "\n";
}

std::string pressure(const std::string& resource, int some) {
  return "----- Output from /proc/pressure/" + resource + " -----\nsome avg10=" + std::to_string(some) +
         ".00 avg60=0.40\n";
}

std::string cpu_table(const std::string& rows, const std::string& end = "42.000") {
  return "CPU usage from 5000ms to 0ms ago (2024-03-05 10:15:37.000 to 2024-03-05 10:15:" + end + "):\n" + rows + "\n";
}

std::string barrier(const std::string& message) {
  return "  Looper (main, tid 2) {3dc}\n    Message 0: { " + message + " }\n";
}

TEST(Reason, TypeAndTimeout) {
  const std::tuple<std::string, ReasonType, std::optional<std::int64_t>> cases[] = {
      {"Input dispatching timed out (a (server) is not responding. Waited 5003ms for KeyEvent)", ReasonType::input,
       5003},
      {"Input dispatching timed out (Application does not have a focused window).", ReasonType::no_focused_window,
       5000},
      {"Input dispatching timed out (Waiting because no window has focus but ...)", ReasonType::no_focused_window,
       5000},
      {"Broadcast of Intent { act=a flg=0x10000010 }", ReasonType::broadcast, 10'000},
      {"Broadcast of Intent { act=a flg=0x10 }", ReasonType::broadcast, 60'000},
      {"executing service a/.B, waited 200004ms", ReasonType::service, 200'004},
      {"Context.startForegroundService() did not then call Service.startForeground(): x",
       ReasonType::foreground_service, 10'000},
      {"ContentProvider not responding", ReasonType::provider, std::nullopt},
      {"No response to onStopJob", ReasonType::job, 8000},
      {"Process ProcessRecord{7c 100:a/u0a1} failed to complete startup", ReasonType::app_start, 15'000},
      {"App requested: executing service too slowly", ReasonType::app_requested, std::nullopt},
      {"Blocked in handler on main thread (main) for 15s", ReasonType::watchdog, 15'000},
      {"Something new", ReasonType::other, std::nullopt},
  };
  for (const auto& [text, type, timeout] : cases) {
    const Reason reason = only_incident("Subject: " + text + ("\n" + kSleeper)).reason.value();
    EXPECT_EQ(std::tie(reason.text, reason.type, reason.timeout_ms), std::tie(text, type, timeout));
  }
}

TEST(Reason, FromSystemServersDumpingThreadOnly) {
  const std::string am = "com.android.server.am.";
  const auto with = [&](const std::string& top) {
    return only_incident(kSleeper +
                         process(thread("am", 2, "Native", {am + top, am + "ActiveServices.serviceTimeout"}, 900), 900,
                                 "system_server"));
  };
  EXPECT_EQ(with("ActivityManagerService.dumpStackTraces").reason.value().type, ReasonType::service);
  EXPECT_FALSE(with("ActivityManagerService.updateOomAdj").reason);
}

TEST(Blame, SkipsThePlatformAndKnowsItsOwner) {
  const auto blame = [](const std::string& method, const AnalyzeOptions& options = {}) {
    return only_incident(main_only("Sleeping", {"java.lang.Thread.sleep", "androidx.a.B.c", "kotlin.D.e", method,
                                                "com.acme.notes.Main.onClick"}),
                         options)
        .verdict;
  };
  EXPECT_EQ(blame("com.acme.notes.db.Store.load").blame.value().owner, Owner::app);
  EXPECT_EQ(blame("com.acme.notesync.Store.load").blame.value().owner, Owner::library);
  EXPECT_EQ(blame("a.b.c").blame.value().owner, Owner::unknown);
  EXPECT_EQ(blame("org.ours.Db.load", {.app_packages = {"org.ours"}}).blame.value().owner, Owner::app);
  const Verdict library = blame("okhttp3.Call.execute");
  EXPECT_EQ(std::tie(library.blame.value().method, library.app_frame.value().method),
            std::tuple("okhttp3.Call.execute", "com.acme.notes.Main.onClick"));
  EXPECT_FALSE(only_incident(main_only("Native", kIdle + Lines{"com.acme.notes.Guard.loop"})).verdict.blame);
}

TEST(Blame, ObfuscatedNameAsksForAMapping) {
  EXPECT_THAT(only_incident(main_only("Runnable", {"a.b.c"})).notes, ElementsAre(HasSubstr("--mapping")));
  EXPECT_THAT(only_incident(kSleeper).notes, IsEmpty());
}

TEST(Verdict, OneSampleOfARunningThreadIsNeverCertain) {
  EXPECT_EQ(only_incident(kSleeper).verdict.confidence, Confidence::high);
  EXPECT_EQ(only_incident(main_only("Runnable", {"dalvik.system.DexFile.openDexFile"})).verdict.confidence,
            Confidence::medium);
  EXPECT_EQ(only_incident(main_only("Native", {})).verdict.rule, "no-stack");
}

TEST(Watchdog, StartsFromTheStuckCheckerAndComparesTwoDumps) {
  const auto system_server = [](const std::string& time, const std::string& dumper, const std::string& top) {
    return process(thread("main", 1, "Native", kIdle) + thread("watchdog", 2, "Native", {dumper}) +
                       thread("android.fg", 3, "Blocked",
                              {top, waits("0x1", 4), "com.android.server.Watchdog$HandlerChecker.run"}) +
                       thread("android.ui", 4, "Sleeping", kSleep),
                   100, "system_server", "2024-03-05 " + time);
  };
  const std::string dumping = "com.android.server.am.ActivityManagerService.dumpStackTraces";
  const std::string first = system_server("10:15:00", dumping, "a.B.monitor");
  const Incident twice = only_incident(first + system_server("10:15:40", dumping, "a.B.monitor"));
  EXPECT_EQ(std::tie(twice.kind, twice.reason.value().type), std::tuple(IncidentKind::watchdog, ReasonType::watchdog));
  EXPECT_THAT(chain_of(twice), ElementsAre("android.fg", "android.ui"));
  EXPECT_THAT(written(Analysis{{twice}, {}}, Format::text),
              HasSubstr("40 s apart: \"android.fg\", \"android.ui\" did not move"));
  EXPECT_TRUE(only_incident(first + system_server("10:15:40", dumping, "a.C.monitor")).comparison.value().victim_moved);

  EXPECT_THAT(chain_of(only_incident("Subject: Blocked in handler on ui thread (android.ui)\n" + first)),
              ElementsAre("android.ui"));
  EXPECT_THAT(chain_of(only_incident(system_server("10:15:00", "java.lang.Object.wait", "a.B.monitor"))),
              ElementsAre("main"));
}

TEST(Factors, EachFiresAndItsNearMissDoesNot) {
  struct Pair {
    FactorType type;
    std::string fires, near_miss, figure;
  };
  const auto sched = [](const std::string& figures) {
    return main_only("Runnable", {"| state=R schedstat=( " + figures + " )", "a.B.c"});
  };
  const auto heap = [](int free) {
    return replaced(kSleeper, "----- end",
                    "Free memory until OOME " + std::to_string(free) + "MB\nMax memory 256MB\n----- end");
  };
  const auto channels = [](const std::string& function) {
    return kSleeper + "----- Waiting Channels: pid 100 at 2024-03-05 10:15:42 -----\nsysTid=100 " + function +
           "\n----- end 100 -----\n";
  };
  const auto dumped_at = [](int uptime) {
    return "----- dumping pid: 100 at " + std::to_string(uptime) + "\n" + kSleeper + "DurationsV4: 90000,1\n";
  };
  const auto table = [](const std::string& rows) { return cpu_table(rows) + kSleeper; };
  const auto under = [](const std::string& caller) { return main_only("Sleeping", kSleep + Lines{caller}); };
  const std::string slow = "Slow dispatch took 5162ms main h=android.os.Handler c=null m=0";
  const std::string frozen = log("am_freeze", "[100,com.acme.notes]", "10:15:30", 900);
  const Pair pairs[] = {
      {FactorType::cpu_starved, sched("1000000000 9000000000 300"), sched("6000000000 9000000000 300"), "9.0 s"},
      {FactorType::cpu_starved, pressure("cpu", 70) + kSleeper, pressure("cpu", 50) + kSleeper, "70%"},
      {FactorType::cpu_starved, table("  380% 7/com.hog: 380% user + 0% kernel\n99% TOTAL: 99% user"),
       table("  380% 100/com.acme.notes: 380% user + 0% kernel\n99% TOTAL: 99% user"), "com.hog 380%"},
      {FactorType::cpu_starved, "Load: 41.5 / 9.0 / 3.0\n" + kSleeper, "Load: 9.0 / 9.0 / 9.0\n" + kSleeper, "41.5"},
      {FactorType::memory_pressure, pressure("memory", 12) + kSleeper, pressure("memory", 8) + kSleeper, "12%"},
      {FactorType::memory_pressure, table("  35% 80/kswapd0: 0% user + 35% kernel"),
       table("  3% 80/kswapd0: 0% user + 3% kernel"), "35%"},
      {FactorType::memory_pressure, table("  5% 100/a: 5% user + 0% kernel / faults: 9 minor 4000 major"),
       table("  5% 100/a: 5% user + 0% kernel / faults: 4000 minor 9 major"), "4000"},
      {FactorType::io_pressure, pressure("io", 31) + kSleeper, pressure("io", 15) + kSleeper, "31%"},
      {FactorType::io_pressure, table("99% TOTAL: 30% user + 59% iowait"), table("60% TOTAL: 55% user + 5% iowait"),
       "59%"},
      {FactorType::heap_exhausted, heap(3), heap(60), "253 MB of its 256 MB"},
      {FactorType::frozen, "Frozen: true\n" + kSleeper, "Frozen: false\n" + kSleeper, "Frozen"},
      {FactorType::frozen, replaced(kSleeper, "  at java", "  kernel: __refrigerator+0x70/0x150\n  at java"),
       replaced(kSleeper, "  at java", "  kernel: futex_wait+0x70/0x150\n  at java"), "kernel stack"},
      {FactorType::frozen, channels("do_freezer_trap"), channels("futex_wait"), "1 of 1"},
      {FactorType::frozen, frozen + kSleeper,
       frozen + log("am_unfreeze", "[100,com.acme.notes]", "10:15:31", 900) + kSleeper, "12 s"},
      {FactorType::debugger, main_only("Suspended", {"| group=\"main\" sCount=2 dsCount=1", "a.B.c"}),
       main_only("Suspended", {"| group=\"main\" sCount=1 dsCount=0", "a.B.c"}), "suspended"},
      {FactorType::debugger, "Debugger: Connected\n" + kSleeper, kSleeper, "connected"},
      {FactorType::late_dump, dumped_at(99'000), dumped_at(90'200), "9.0 s"},
      {FactorType::late_dump, cpu_table("", "30.000") + kSleeper, cpu_table("", "41.000") + kSleeper, "12.0 s"},
      {FactorType::cold_start, under("android.app.ActivityThread.handleBindApplication"),
       under("android.app.ActivityThread.handleBindService"), "start-up"},
      {FactorType::cold_start, "Process-Runtime: 9000\n" + kSleeper, "Process-Runtime: 90000\n" + kSleeper, "9.0 s"},
      {FactorType::crash_handler, under("java.lang.ThreadGroup.uncaughtException"),
       under("a.B.setUncaughtExceptionHandler"), "crashed"},
      {FactorType::slow_message, log("Looper", slow) + kIdler,
       log("Looper", slow, "10:10:00") + log("Looper", slow, "10:15:40", 200) + kIdler, "5.2 s"},
      {FactorType::slow_message, log("art", "Long monitor contention with owner a (7) for 4.5s") + kIdler,
       log("art", "Long monitor contention with owner a (7) for 4.5s", "10:15:40", 100, 101) + kIdler, "4.5 s"},
      {FactorType::slow_message, log("dvm_lock_sample", "[a.b,1,main,2750,A.kt,4]") + kIdler,
       log("dvm_lock_sample", "[a.b,0,Loader,2750,A.kt,4]") + kIdler, "2.8 s"},
      {FactorType::slow_message, log("binder_sample", "[a.IB,35,2900,a.b,100]") + kIdler,
       log("binder_sample", "[a.IB,3500,290,a.b,100]") + kIdler, "2.9 s"},
      {FactorType::slow_message, log("Choreographer", "Skipped 300 frames!") + kIdler,
       log("Choreographer", "Skipped 30 frames!") + kIdler, "5.0 s"},
      {FactorType::slow_message, log("art", "WaitForGcToComplete blocked for 3.1s for cause Alloc") + kIdler,
       log("art", "WaitForGcToComplete blocked Alloc on Background for 310ms") + kIdler, "3.1 s"},
      {FactorType::slow_message, log("L", ">>>>> Dispatching to H: 0", "10:15:35") + log("x", "y") + kIdler,
       log("L", ">>>>> Dispatching to H: 0", "10:15:35") + log("L", "<<<<< Finished to H", "10:15:35") + log("x", "y") +
           kIdler,
       "5.0 s"},
      {FactorType::sync_barrier, kIdler + barrier("when=-1m5s12ms barrier=7"), kIdler + barrier("when=-12ms barrier=7"),
       "65.0 s"},
      {FactorType::sync_barrier, kIdler + barrier("when=-9s barrier=7"), kIdler + barrier("when=-9s what=7 target=a.H"),
       "barrier 7"},
      {FactorType::sync_barrier, kIdler + barrier("when=-9s barrier=7"),
       kIdler + replaced(barrier("when=-9s barrier=7"), "(main", "(Loader"), "9.0 s"},
  };
  for (const Pair& pair : pairs) {
    SCOPED_TRACE(pair.fires);
    const std::vector<Factor> factors = only_incident(pair.fires).factors;
    ASSERT_EQ(factors.size(), 1U);
    EXPECT_EQ(factors[0].type, pair.type);
    EXPECT_THAT(factors[0].evidence, HasSubstr(pair.figure));
    EXPECT_THAT(only_incident(pair.near_miss).factors, IsEmpty());
  }
}

TEST(Factors, DeviceInTroubleLeadsTheSummaryExceptInADeadlock) {
  const Verdict severe = only_incident(pressure("io", 70) + kSleeper).verdict;
  EXPECT_THAT(severe.summary, StartsWith("the device"));
  EXPECT_EQ(severe.confidence, Confidence::medium);
  EXPECT_EQ(only_incident(pressure("io", 25) + kSleeper).verdict.confidence, Confidence::high);
  EXPECT_EQ(only_incident(pressure("io", 70) + sample("deadlock.txt")).verdict.confidence, Confidence::high);
}

TEST(Idle, IsExplainedFromTheReasonAndTheFactors) {
  const auto with = [](const Lines& stack) {
    return process(thread("main", 1, "Native", kIdle) +
                   thread("w", 2, "Sleeping", Lines{"java.lang.Thread.sleep"} + stack));
  };
  const std::string receiver = with({"com.acme.notes.Sync$1.run"});
  const std::string broadcast = "Subject: Broadcast of Intent { cmp=com.acme.notes/.Sync }\n";
  const std::tuple<std::string, std::string, Lines> cases[] = {
      {kIdler, "idle-looper", {}},
      {"Subject: executing service a/.B\n" + receiver, "idle-looper", {}},
      {"Subject: Input dispatching timed out (Application does not have a focused window)\n" + kIdler,
       "idle-no-window",
       {}},
      {"Subject: Context.startForegroundService() did not then call Service.startForeground()\n" + kIdler,
       "idle-start-foreground",
       {}},
      {"Subject: No response to onStartJob\n" + kIdler, "idle-job", {}},
      {broadcast + kIdler, "idle-broadcast", {}},
      {broadcast + receiver, "idle-async-receiver", {"w"}},
      {"Subject: ContentProvider not responding\n" + with({"android.content.ContentProvider$Transport.query"}),
       "idle-provider",
       {"w"}},
      {"Frozen: true\n" + kIdler, "idle-frozen", {}},
      {pressure("cpu", 90) + kIdler, "idle-device", {}},
      {cpu_table("", "30.000") + kIdler, "idle-late-dump", {}},
      {log("Looper", "Slow delivery took 5162ms main h=a") + kIdler, "idle-recovered", {}},
      {kIdler + barrier("when=-9s barrier=7"), "idle-sync-barrier", {}},
  };
  for (const auto& [text, rule, suspects] : cases) {
    const Incident incident = only_incident(text);
    EXPECT_EQ(std::tuple(incident.verdict.rule, incident.verdict.root_cause, suspects_of(incident)),
              std::tuple(rule, Cause::idle, suspects));
    EXPECT_FALSE(incident.verdict.blame);
  }
}

TEST(Verdict, CallWithNoAppFrameIsNotTheAppsToMove) {
  const Lines bottom = {"android.app.ActivityThread.main"};
  const Lines call = {"android.os.BinderProxy.transactNative", "android.view.SurfaceView.updateSurface"};
  EXPECT_THAT(only_incident(main_only("Native", call + bottom)).verdict.advice, HasSubstr("no call to move"));
  EXPECT_THAT(only_incident(main_only("Native", call)).verdict.advice, HasSubstr("from a worker"));
  EXPECT_THAT(only_incident(main_only("Native", call + Lines{"com.acme.notes.Main.onClick"} + bottom)).verdict.advice,
              HasSubstr("from a worker"));
}

TEST(Verdict, AppFrameIsOneThatCanBeEdited) {
  const Verdict verdict =
      only_incident(main_only("Native", calls("notes.INotes", "get") + Lines{"com.acme.notes.Main.onClick"})).verdict;
  EXPECT_EQ(verdict.app_frame.value_or(Location()).method, "com.acme.notes.Main.onClick");
}

TEST(Verdict, PlayServicesModuleIsALibraryWithNoMappingToAskFor) {
  const Incident incident =
      only_incident(main_only("Runnable", {"m.ajx.a(:com.google.android.gms.dynamite_maps@241:12)"}));
  EXPECT_EQ(incident.verdict.blame.value_or(Location()).owner, Owner::library);
  EXPECT_THAT(incident.notes, IsEmpty());
  const std::string own = main_only("Runnable", {"com.acme.notes.Main.run(:com.google.android.gms.x@241:12)"});
  EXPECT_EQ(only_incident(own).verdict.blame.value_or(Location()).owner, Owner::app);
}

}  // namespace
}  // namespace traceparse::test
