// A host with threads, signals, OpenMP, FFTW and a heap of its own: guest CHECK.
#include <fftw3.h>
#include <malloc.h>
#include <omp.h>
#include <sched.h>
#include <sys/wait.h>
#include <unistd.h>

#include <atomic>
#include <csignal>
#include <filesystem>
#include <map>
#include <percept/core/caches.hpp>
#include <percept/models/odog.hpp>
#include <percept/transforms/fourier.hpp>
#include <percept/transforms/gaussian.hpp>
#include <thread>

Eigen::VectorXd vector_from_another_library();

namespace {

using namespace percept;

Image<float> noise() { return Image<float>::Random(30, 41).abs(); }

long threads_alive() {
  const std::filesystem::directory_iterator tasks("/proc/self/task");
  return std::distance(begin(tasks), end(tasks));
}

/// `question()`, as a worker answers it.
template <std::predicate Question>
bool ask_a_worker(Question question) {
  set_threads(2);
  std::atomic<int> arrived = 0;
  std::atomic<bool> answer = false;
  parallel_for(2, [&, host = std::this_thread::get_id()](Index /*task*/) {
    if (std::this_thread::get_id() != host) answer = question();
    for (++arrived; arrived < 2;) std::this_thread::yield();
  });
  return answer;
}

bool forks() {
  std::atomic<bool> done = false;
  const auto work = [image = noise()](Index size) {
    const Fft<float> fft(size, size + 1);
    return Odog({.ppd = 1 + double(size) / 1000, .display = 0})(image).percept.allFinite();
  };
  std::thread busy([&] {
    for (Index size = 0; !done; ++size) work(3 + size % 500);
  });
  bool good = true;
  for (int i = 0; good && i < 60; ++i) {
    if (fork() == 0) {
      alarm(20);
      _exit(work(50) ? 0 : 1);
    }
    int status = 0;
    good = wait(&status) > 0 && status == 0;
  }
  done = true;
  busy.join();
  return good;
}

bool signals() {
  const auto blocked = [](int number) {
    sigset_t mask;
    pthread_sigmask(SIG_BLOCK, nullptr, &mask);
    return sigismember(&mask, number) == 1;
  };
  return ask_a_worker([&] { return blocked(SIGINT) && blocked(SIGUSR1) && !blocked(SIGSEGV); }) &&
         !blocked(SIGUSR1);
}

bool allocator() {
  gaussian_blur(noise(), {});
  // By default glibc maps a block of this size, and so gives it back when it is freed.
  const std::size_t before = mallinfo2().hblkhd;
  void* volatile block = std::malloc(4 << 20);
  const bool mapped = mallinfo2().hblkhd > before;
  std::free(block);
  return mapped;
}

bool caches() {
  set_threads(3);
  const auto in_use = [] { return mallinfo2().uordblks + mallinfo2().hblkhd; };
  const Image<float> image = noise();
  const std::size_t before = in_use();
  const Image<float> first = flodog(8)(image).percept;
  const bool kept = in_use() > before + (1 << 20) && threads_alive() == 3;
  release_caches();
  // A thread's entry may outlast its join by a moment.
  for (int i = 0; i < 1000 && threads_alive() > 1; ++i) usleep(1000);
  return kept && in_use() < before + (1 << 18) && threads_alive() == 1 &&
         (flodog(8)(image).percept == first).all();
}

bool fftw() {
  const Image<float> image = noise();
  const Image<float> first = Fourier().analyze(image);
  fftw_cleanup();
  fftwf_cleanup();
  return (Fourier().analyze(image) == first).all();
}

bool region() {
  set_threads(4);
#pragma omp parallel num_threads(2)
  gaussian_blur(Image<float>::Random(800, 800), {});
  return threads_alive() == 2;
}

bool binding() {
  return threads() == omp_get_num_procs() && ask_a_worker([] {
           cpu_set_t cores;
           return sched_getaffinity(0, sizeof cores, &cores) == 0 &&
                  CPU_COUNT(&cores) == omp_get_num_procs();
         });
}

bool exits() {
  return ask_a_worker([]() -> bool { std::exit(0); });
}

}  // namespace

int main(int argc, char** argv) {
  const std::map<std::string, bool (*)()> checks{
      {"fork", forks},
      {"signals", signals},
      {"allocator", allocator},
      {"caches", caches},
      {"fftw", fftw},
      {"region", region},
      {"binding", binding},
      {"exit", exits},
      {"three", [] { return threads() == 3; }},
      {"vector", [] { return vector_from_another_library().sum() == 1001; }}};
  alarm(60);
  return argc == 2 && checks.at(argv[1])() ? 0 : 1;
}
