#include "regression/test.h"

#include <deque>
#include <iostream>

#include "regression/judge.h"
#include "regression/results.h"
#include "regression/work_queue.h"

namespace lolac::regression {
namespace {

namespace fs = std::filesystem;

// A suite on its way. Its processes run on the queue; the compiler and the verdicts stay on the
// main thread, which has the deep stack and prints in a fixed order.
class SuiteJob {
 public:
  SuiteJob(const Suite& suite, const TestOptions& options, const driver::ScratchFolder& scratch)
      : suite_(suite),
        updates_(options.updates),
        interprets_(options.interprets),
        runner_(suite, options.interprets, scratch) {}

  void enqueue_build(WorkQueue& queue) {
    if (!suite_.cases.empty()) built_ = queue.add([this] { runner_.build(); });
  }

  void enqueue_runs(WorkQueue& queue) {
    for (const Case& test : suite_.cases) {
      runs_.push_back(queue.add([this, &test, built = built_] {
        built.get();
        return runner_.run(test);
      }));
    }
  }

  SuiteResults conclude() {
    SuiteResults done{suite_.specification};
    try {
      if (suite_.defect) throw BadTest(*suite_.defect);
      if (!suite_.is_untested()) judge(done);
    } catch (const std::exception& error) {
      done.results.push_back({.failure = error.what()});
    }
    return done;
  }

 private:
  void judge(SuiteResults& done) {
    const Specification specification(suite_, interprets_);
    if (suite_.expects_rejection())
      return done.results.push_back({.failure = judge_rejection(suite_.settings, specification)});
    if (const std::optional<std::string> errors = specification.errors()) throw BadTest(*errors);
    built_.get();

    for (size_t i = 0; i < runs_.size(); ++i)
      done.results.push_back(judge_case(specification, suite_.cases[i], runs_[i]));
    const std::vector<std::string> triggers = specification.triggers();
    for (size_t i = 0; i < triggers.size(); ++i) {
      if (!fired_.contains(i)) done.silent_triggers.push_back(triggers[i]);
    }
  }

  Result judge_case(const Specification& specification, const Case& test,
                    std::future<Outcome>& pending) {
    Result result{test.trace};
    try {
      const Outcome run = pending.get();
      fired_.insert(run.fired.begin(), run.fired.end());
      const Trial trial{suite_.settings, specification, runner_, test, run};
      result.seconds = run.seconds;
      result.failure = trial.judge();
      // Two traces with one expectation must not take turns to overwrite it.
      if (result.failure && updates_ && !settled_.contains(test.rows)) {
        result.failure = trial.update();
        result.is_updated = true;
      }
      settled_.insert(test.rows);
    } catch (const std::exception& error) {
      result.failure = error.what();
    }
    return result;
  }

  const Suite& suite_;
  bool updates_;
  bool interprets_;
  Runner runner_;
  std::shared_future<void> built_;
  std::vector<std::future<Outcome>> runs_;
  std::set<size_t> fired_;
  std::set<fs::path> settled_;
};

std::vector<SuiteResults> run_suites(const std::vector<Suite>& suites, const TestOptions& options) {
  const driver::ScratchFolder scratch;
  std::deque<SuiteJob> jobs;
  for (const Suite& suite : suites) jobs.emplace_back(suite, options, scratch);

  // Builds keep ahead of runs, so that a thread seldom waits for another's build.
  const size_t threads =
      options.jobs > 0 ? options.jobs : std::max(1U, std::thread::hardware_concurrency());
  const size_t lead = std::min(threads, jobs.size());
  WorkQueue queue;
  for (size_t i = 0; i < jobs.size() + lead; ++i) {
    if (i >= lead) jobs[i - lead].enqueue_runs(queue);
    if (i < jobs.size()) jobs[i].enqueue_build(queue);
  }
  queue.start(threads);

  std::vector<SuiteResults> results;
  for (SuiteJob& job : jobs) print_results(results.emplace_back(job.conclude()));
  return results;
}

}  // namespace

int test(const TestOptions& options) try {
  std::vector<Suite> suites = discover(options.paths);
  for (Suite& suite : suites) {
    for (const fs::path& folder : options.includes)
      suite.settings.includes.push_back(fs::absolute(folder));
  }
  const std::vector<SuiteResults> results = run_suites(suites, options);
  const bool has_passed = print_summary(results);
  if (!options.junit.empty()) write_junit(results, options.junit);
  return has_passed ? 0 : 1;
} catch (const fs::filesystem_error& error) {
  std::cerr << fmt::format("lolac: error: {}: {}\n", error.path1().string(),
                           error.code().message());
  return 1;
}

}  // namespace lolac::regression
