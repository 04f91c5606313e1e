// Each kind of edge, and beside it the near miss that must not become one.
#include <tuple>

#include "support/traces.h"

namespace traceparse::test {
namespace {

std::string blocked(const std::string& name, int tid, const std::string& wanted, int holder, const Lines& below = {},
                    int pid = 100) {
  return thread(name, tid, "Blocked", Lines{"com.acme.notes.Store.get", waits(wanted, holder)} + below, pid);
}

void expect_no_deadlock(const Incident& incident, const Lines& chain) {
  EXPECT_THAT(incident.deadlocks, IsEmpty());
  EXPECT_EQ(chain_of(incident), chain);
}

TEST(Monitors, MainBehindACycleAndACycleElsewhere) {
  const std::string text =
      process(blocked("main", 1, "0x1", 2) + blocked("a", 2, "0x2", 3) + blocked("b", 3, "0x1", 2)) +
      process(blocked("x", 2, "0x1", 3, {}, 200) + blocked("y", 3, "0x2", 2, {}, 200), 200, "other");
  const Incident incident = only_incident(text);
  EXPECT_THAT(chain_of(incident), ElementsAre("main", "a", "b"));
  EXPECT_EQ(std::tie(incident.verdict.rule, incident.verdict.cause, incident.verdict.confidence),
            std::tuple("deadlock", Cause::deadlock, Confidence::high));
  ASSERT_EQ(incident.deadlocks.size(), 2U);
  EXPECT_EQ(incident.deadlocks[0].queued.at(0).name, "main");
  const Dump dump = dumps_of(text).at(0);
  const WaitGraph graph = build_wait_graph(dump);
  EXPECT_EQ(graph.cycles.at(1).threads, (std::vector<ThreadRef>{{1, 0}, {1, 1}}));
  EXPECT_EQ(thread_at(dump, chain_from(graph, stuck_thread(dump).value_or(ThreadRef{9, 9})).back()).name, "b");
}

TEST(Monitors, IdleVictimPointsToADeadlockElsewhere) {
  const std::string idle = process(thread("main", 1, "Native", kIdle));
  const std::string other =
      process(blocked("x", 2, "0x1", 3, {}, 200) + blocked("y", 3, "0x2", 2, {}, 200), 200, "other");
  EXPECT_THAT(only_incident(idle + other).verdict.advice, HasSubstr("Start with the deadlock in other"));
  EXPECT_THAT(only_incident(idle).verdict.advice, Not(HasSubstr("deadlock")));
}

TEST(Monitors, TidsBelongToTheirProcess) {
  const Incident incident =
      only_incident(process(blocked("main", 1, "0x1", 2)) + process(blocked("x", 2, "0x2", 1, {}, 200), 200, "other"));
  expect_no_deadlock(incident, {"main"});
  EXPECT_THAT(incident.verdict.summary, HasSubstr("thread 2, is not in the file"));
}

TEST(Monitors, HeldByOnAWaitingOnLineIsNoWait) {
  const Lines waiting = {"java.lang.Object.wait", "- waiting on <0x2> (a java.lang.Object) held by tid=1 (main)"};
  expect_no_deadlock(only_incident(process(blocked("main", 1, "0x1", 2) + thread("w", 2, "WAIT", waiting))),
                     {"main", "w"});
}

TEST(Monitors, NotifiedWaiterAndSwappedHoldersAreNoCycle) {
  expect_no_deadlock(
      only_incident(main_only("Blocked", {"java.lang.Object.wait", waits("0x1", 1), "a.B.c", holds("0x1")})), {"main"});
  expect_no_deadlock(only_incident(process(blocked("main", 1, "0x1", 2) + blocked("w", 2, "0x1", 1))), {"main"});
}

TEST(Monitors, HolderFromALockedLine) {
  const std::string main = blocked("main", 1, "0x1", 0);
  const std::string holder = thread("w", 2, "Sleeping", kSleep + Lines{holds("0x1")});
  const Incident incident = only_incident(process(main + holder));
  EXPECT_THAT(chain_of(incident), ElementsAre("main", "w"));
  EXPECT_EQ(std::tie(incident.chain[0].waits.value().detail.certainty, incident.verdict.confidence),
            std::tuple(Certainty::inferred, Confidence::medium));

  const std::string released =
      thread("w", 2, "Waiting",
             {"java.lang.Object.wait", "- waiting on <0x1> (a com.acme.notes.Store)", "a.B.c", holds("0x1")});
  const std::string same_hash = thread("w", 2, "Runnable", {"a.B.c", "- locked <0x1> (a a.Other)"});
  for (const std::string& other : {released, same_hash, holder + replaced(holder, "tid=2", "tid=3")}) {
    expect_no_deadlock(only_incident(process(main + other)), {"main"});
  }
  expect_no_deadlock(
      only_incident(process(thread("main", 1, "Blocked", {"a.B.c", "- waiting to lock an unknown object"}) +
                            thread("w", 2, "Runnable", {"a.B.d", "- locked an unknown object"}))),
      {"main"});
}

TEST(ClassInit, CycleOfInitialisers) {
  const auto initialising = [](const std::string& name, int tid, const std::string& own, const std::string& other) {
    return thread(name, tid, "Waiting",
                  {own, "- waiting on <0x" + std::to_string(tid) + "> (a java.lang.Class<" + other + ">)"});
  };
  const std::string main = initialising("main", 1, "a.Region.<clinit>", "a.Currency");
  EXPECT_EQ(only_incident(process(main + initialising("w", 2, "a.Currency.<clinit>", "a.Region"))).verdict.rule,
            "deadlock-class-init");
  expect_no_deadlock(only_incident(process(main + thread("w", 2, "Runnable", {"a.Currency.<clinit>"}))), {"main", "w"});
  expect_no_deadlock(only_incident(process(main + initialising("w", 2, "a.Currency.of", "a.Region"))), {"main"});
}

TEST(Completion, MonitorHeldAcrossAWaitThatAWorkerNeeds) {
  const Lines task = {"java.util.concurrent.FutureTask.run"};
  for (const char* const wait :
       {"java.util.concurrent.FutureTask.get", "java.util.concurrent.CountDownLatch.await", "java.lang.Thread.join"}) {
    SCOPED_TRACE(wait);
    const Lines stack = kPark + Lines{wait, "com.acme.notes.Store.flush", holds("0x1")};
    const std::string main = thread("main", 1, "Waiting", stack);
    const std::string worker = blocked("w", 2, "0x1", 1, task);
    const Verdict verdict = only_incident(process(main + worker)).verdict;
    EXPECT_EQ(std::tie(verdict.rule, verdict.confidence), std::tuple("deadlock-completion", Confidence::medium));

    const Incident two = only_incident(process(main + worker + blocked("v", 3, "0x1", 1, task)));
    expect_no_deadlock(two, {"main"});
    EXPECT_THAT(suspects_of(two), ElementsAre("w", "v"));
    expect_no_deadlock(only_incident(process(thread("main", 1, "TimedWaiting", stack) + worker)), {"main"});
    expect_no_deadlock(only_incident(process(main + blocked("binder:100_1", 2, "0x1", 1, serves("INotes", "get")))),
                       {"main"});
    expect_no_deadlock(
        only_incident(process(main + worker + thread("v", 3, "Runnable", Lines{"com.acme.notes.Store$1.call"} + task))),
        {"main"});
  }
}

TEST(Completion, LockTakenFarFromTheWaitOnlySuggestsAThread) {
  const Lines stack = kPark + Lines{"java.util.concurrent.CountDownLatch.await", "org.ws.Client.close",
                                    "org.ws.Socket.shut", holds("0x1")};
  const Incident incident = only_incident(process(thread("main", 1, "Waiting", stack) + blocked("w", 2, "0x1", 1)));
  expect_no_deadlock(incident, {"main"});
  EXPECT_THAT(suspects_of(incident), ElementsAre("w"));
}

TEST(Completion, HolderThatWaitsForMain) {
  const Lines post =
      kPark + Lines{"android.webkit.WebSettings.getDefaultUserAgent", "com.acme.notes.Store.agent", holds("0x1")};
  const std::string holder = thread("w", 2, "Waiting", post);
  EXPECT_EQ(only_incident(process(blocked("main", 1, "0x1", 2) + holder)).verdict.cause, Cause::deadlock);
  expect_no_deadlock(only_incident(process(thread("main", 1, "Sleeping", kSleep) + holder + blocked("v", 3, "0x1", 2))),
                     {"main"});
  expect_no_deadlock(only_incident(process(blocked("main", 1, "0x1", 2) + holder, 100, "system_server")),
                     {"main", "w"});
}

TEST(Completion, PostToAHandlerThatAnotherThreadIsRunning) {
  const std::string both =
      blocked("main", 1, "0x1", 2) +
      thread("w", 2, "Waiting",
             kPark + Lines{"android.os.Handler.runWithScissors", "com.acme.notes.Store.open", holds("0x1")});
  EXPECT_EQ(only_incident(process(both)).verdict.cause, Cause::deadlock);
  const Incident incident = only_incident(
      process(both + thread("camera", 3, "Sleeping", kSleep + Lines{"android.os.Handler$BlockingRunnable.run"})));
  expect_no_deadlock(incident, {"main", "w"});
  EXPECT_THAT(suspects_of(incident), ElementsAre("camera"));
}

TEST(Completion, AsyncTaskIsAwaitedOnlyThroughItsOwnGet) {
  const std::string task =
      blocked("w", 2, "0x1", 1, {"com.acme.notes.Badge.doInBackground", "java.util.concurrent.FutureTask.run"});
  const auto waiting = [&](const Lines& via) {
    return only_incident(process(thread("main", 1, "Waiting",
                                        kPark + Lines{"java.util.concurrent.FutureTask.get"} + via +
                                            Lines{"com.acme.notes.Store.flush", holds("0x1")}) +
                                 task));
  };
  expect_no_deadlock(waiting({}), {"main"});
  EXPECT_EQ(waiting({"android.os.AsyncTask.get"}).verdict.cause, Cause::deadlock);
}

TEST(Monitors, PastedHolderThatListsOnlyOtherLocksIsDoubted) {
  const auto confidence = [](const std::string& held) {
    return only_incident(blocked("main", 1, "0x1", 2) + thread("w", 2, "Sleeping", kSleep + Lines{held}))
        .verdict.confidence;
  };
  EXPECT_EQ(confidence(holds("0x1")), Confidence::high);
  EXPECT_EQ(confidence("- locked <0x7> (a com.acme.notes.Index)"), Confidence::medium);
}

TEST(Suspects, AreShownButDoNotExtendTheChain) {
  const Lines wait = {"java.lang.Object.wait"};
  const std::tuple<Lines, std::string, Lines, Via> cases[] = {
      {{"android.graphics.HardwareRenderer.nSyncAndDrawFrame"}, "RenderThread", {"#__ioctl"}, Via::render},
      {wait + Lines{"android.opengl.GLSurfaceView$GLThread.onPause"}, "GLThread 12", kSleep, Via::completion},
      {wait + Lines{"io.flutter.embedding.engine.FlutterJNI.nativeDestroy"}, "1.raster", {"#__ioctl"}, Via::completion},
      {wait + Lines{"com.unity3d.player.UnityPlayer.pause"}, "UnityMain", kSleep, Via::completion},
      {wait + Lines{"android.app.QueuedWork.waitToFinish"},
       "queued-work-looper",
       {"java.io.FileDescriptor.sync"},
       Via::completion},
      {kPark + Lines{"android.database.sqlite.SQLiteConnectionPool.waitForConnection"},
       "db",
       {"android.database.sqlite.SQLiteConnection.nativeExecute"},
       Via::lock},
      {kPark + Lines{"java.util.concurrent.locks.ReentrantLock.lock", "com.acme.notes.Cache.get"},
       "filler",
       {"com.acme.notes.Cache.fill"},
       Via::lock},
  };
  for (const auto& [stack, name, other, via] : cases) {
    const Incident incident =
        only_incident(process(thread("main", 1, "Native", stack) + thread("bystander", 2, "Sleeping", kSleep) +
                              thread(name, 3, "Native", other)));
    expect_no_deadlock(incident, {"main"});
    EXPECT_THAT(suspects_of(incident), ElementsAre(name));
    EXPECT_EQ(incident.chain[0].waits.value().detail.via, via);
  }
}

const std::string kCaller =
    process(thread("main", 1, "Native", calls("ISync", "save") + Lines{"com.acme.notes.Main.onClick"}));

std::string service(const std::string& threads) { return process(threads, 200, "com.acme.sync"); }

std::string server(int tid, const std::string& method = "save") {
  return thread("binder:200_" + std::to_string(tid), tid, "Sleeping",
                Lines{"java.lang.Thread.sleep"} + serves("ISync", method), 200);
}

std::string row(const std::string& to, const std::string& tail = "r1") {
  return "proc 100\n  thread 100: l 10\n    outgoing transaction 8: 00 from 100:100 to " + to +
         " code 1 flags 10 pri 0:110 " + tail + "\n";
}

TEST(Binder, PairsOnlyAUniqueCallerAndServer) {
  const Incident incident = only_incident(kCaller + service(server(2) + server(3, "load")));
  EXPECT_THAT(chain_of(incident), ElementsAre("main", "binder:200_2"));
  const WaitDetail& wait = incident.chain[0].waits.value().detail;
  EXPECT_EQ(std::tie(wait.object, wait.certainty, incident.verdict.root_cause),
            std::tuple("ISync.save", Certainty::inferred, Cause::sleep));
  EXPECT_EQ(incident.verdict.app_frame.value().method, "com.acme.notes.Main.onClick");

  EXPECT_THAT(suspects_of(only_incident(kCaller + service(server(2) + server(3)))),
              ElementsAre("binder:200_2", "binder:200_3"));
  const std::string rival = process(thread("main", 1, "Native", calls("ISync", "save"), 300), 300, "rival");
  expect_no_deadlock(only_incident(kCaller + service(server(2)) + rival), {"main"});
  expect_no_deadlock(only_incident(kCaller + service(server(2, "load"))), {"main"});
}

TEST(Binder, PairsProvidersAndNativeServices) {
  const std::pair<Lines, Lines> cases[] = {
      {{"android.os.BinderProxy.transactNative", "android.content.ContentProviderProxy.query"},
       {"com.acme.sync.Provider.query", "android.content.ContentProvider$Transport.query",
        "android.content.ContentProviderNative.onTransact"}},
      {{"#android::hardware::IPCThreadState::waitForResponse", "#acme::BpHwLight::_hidl_set"},
       {"#nanosleep", "#acme::BnHwLight::_hidl_set"}},
      {{"#android::IPCThreadState::waitForResponse", "#acme::BpLight::set"},
       {"#acme::Light::set", "#acme::BnLight::onTransact"}},
  };
  for (const auto& [caller, callee] : cases) {
    EXPECT_THAT(chain_of(only_incident(main_only("Native", caller) + service(thread("s", 2, "Native", callee, 200)))),
                ElementsAre("main", "s"));
  }
}

TEST(Binder, CycleThroughTwoProcesses) {
  const Incident incident = only_incident(sample("binder-deadlock.txt"));
  EXPECT_EQ(incident.verdict.rule, "deadlock-binder");
  EXPECT_EQ(incident.deadlocks.at(0).threads.size(), 4U);
}

TEST(Binder, TableCountsOnlyWhereTheStacksAgree) {
  const std::string stacks = kCaller + service(server(2) + server(3) + server(4, "load") +
                                               thread("binder:200_5", 5, "Native", {"#__ioctl"}, 200));
  for (const std::string& table :
       {row("200:202"), std::string("100:100(notes:notes) -> 200:202(sync:binder) code: 1\n")}) {
    const Incident incident = only_incident(stacks + table);
    EXPECT_THAT(chain_of(incident), ElementsAre("main", "binder:200_3"));
    EXPECT_EQ(incident.chain[0].waits.value().detail.certainty, Certainty::stated);
  }
  const std::string nested = replaced(row("200:202"), "    outgoing",
                                      "    incoming transaction 9: 00 from 200:202 to 100:100 r1\n    outgoing");
  for (const std::string& table : {row("200:203"), row("200:204"), row("200:202", "r0"), nested}) {
    expect_no_deadlock(only_incident(stacks + table), {"main"});
  }
  expect_no_deadlock(only_incident(main_only("Sleeping", kSleep) + service(server(2)) + row("200:201")), {"main"});
}

TEST(Binder, BugreportsTableIsNotUsedForAnOldAnrUnlessBothStacksShowTheCall) {
  const auto bugreport = [](const std::string& stacks) {
    return only_incident("== dumpstate: 2024-03-05 12:00:00\n------ VM TRACES AT LAST ANR (x) ------\n" + stacks +
                         "------ BINDER TRANSACTIONS (y) ------\n" + row("200:202", "r1 elapsed 4ms"));
  };
  EXPECT_THAT(chain_of(bugreport(kCaller + service(server(2) + server(3)))), ElementsAre("main", "binder:200_3"));
  EXPECT_FALSE(bugreport(kCaller).chain[0].waits.value().detail.age_ms);
}

TEST(Binder, YoungCallDidNotCauseTheTimeout) {
  const Verdict young = only_incident(row("200:201", "r1 elapsed 4ms") + kCaller).verdict;
  EXPECT_THAT(young.summary, HasSubstr("only 4 ms old"));
  EXPECT_EQ(young.confidence, Confidence::low);
  EXPECT_EQ(only_incident(row("200:201", "r1 elapsed 6000ms") + kCaller).verdict.confidence, Confidence::high);
}

TEST(Binder, PoolIsExhaustedOnlyAtItsLimitWithNoneIdle) {
  std::string pool = thread("Holder", 40, "Sleeping", kSleep, 200);
  for (int tid = 2; tid <= 16; ++tid)
    pool += blocked("binder:200_" + std::to_string(tid), tid, "0x1", 40, serves("ISync", "load"), 200);
  const auto factors = [&](const std::string& more) {
    return only_incident(row("200:0") + kCaller + service(pool + more)).factors;
  };
  EXPECT_THAT(factors(server(17, "load")).at(0).evidence,
              HasSubstr("16 binder threads of com.acme.sync were busy: 15 waiting for \"Holder\""));
  EXPECT_THAT(factors(""), IsEmpty());
  EXPECT_THAT(factors(thread("binder:200_17", 17, "Native", {"#android::IPCThreadState::getAndExecuteCommand"}, 200)),
              IsEmpty());
}

}  // namespace
}  // namespace traceparse::test
