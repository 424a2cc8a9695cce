// Waits for the clock in every usual way, and prints how many milliseconds each seemed to take.
#include <chrono>
#include <condition_variable>
#include <cstdio>
#include <ctime>
#include <poll.h>
#include <sys/time.h>
#include <thread>
#include <unistd.h>

using namespace std::chrono;

template <typename Work> static void report(const char *name, Work work) {
  const auto start = steady_clock::now();
  work(start + milliseconds(30));
  printf("%s %ld\n", name, (long)duration_cast<milliseconds>(steady_clock::now() - start).count());
}

int main() {
  std::mutex mutex;
  std::unique_lock<std::mutex> lock(mutex);
  std::condition_variable never;
  timeval day;
  gettimeofday(&day, nullptr);
  printf("%ld %ld\n", (long)time(nullptr), (long)day.tv_sec);
  report("nothing", [](auto) {});
  report("usleep", [](auto) { usleep(30000); });
  report("sleep_until", [](auto end) { std::this_thread::sleep_until(end); });
  report("poll", [](auto) { poll(nullptr, 0, 30); });
  report("wait_until", [&](auto end) { never.wait_until(lock, end, [] { return false; }); });
  report("calendar",
         [&](auto) { never.wait_until(lock, system_clock::now() + milliseconds(30), [] { return false; }); });
  report("spin", [](auto end) {
    while (steady_clock::now() < end) {
    }
  });
  report("another thread", [](auto end) { std::thread([=] { std::this_thread::sleep_until(end); }).join(); });
}
