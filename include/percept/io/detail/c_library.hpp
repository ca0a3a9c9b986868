// libpng and libjpeg report errors by longjmp. This turns them into exceptions.
#pragma once

#include <csetjmp>
#include <cstdio>
#include <percept/io/detail/bytes.hpp>

namespace percept::inline PERCEPT_ABI::detail {

class JumpGuard {
 public:
  explicit JumpGuard(std::string_view format) : format_(format) {}

  /// Calls into the library. A jump skips destructors, so `calls` must own nothing.
  template <std::invocable Calls>
  void run(const Calls& calls) {
    if (setjmp(target_) != 0) malformed("bad ", format_, ": ", message_.data());
    calls();
  }

  [[noreturn]] void jump(const char* message) {
    std::snprintf(message_.data(), message_.size(), "%s", message);
    std::longjmp(target_, 1);
  }

 private:
  std::string_view format_;
  std::jmp_buf target_{};
  std::array<char, 256> message_{};
};

template <std::invocable Action>
class OnExit {
 public:
  explicit OnExit(Action action) : action_(action) {}
  OnExit(const OnExit&) = delete;
  OnExit& operator=(const OnExit&) = delete;
  ~OnExit() { action_(); }

 private:
  Action action_;
};

}  // namespace percept::inline PERCEPT_ABI::detail
