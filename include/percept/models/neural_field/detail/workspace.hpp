// What a FieldRun steps with.
#pragma once

#include <atomic>
#include <memory>
#include <percept/fast/field/drive.hpp>

namespace percept::inline PERCEPT_ABI::detail {

template <class I, class T, class K>
concept ReplacesDrive = DriveIsNewer<I, T, K, decltype(&I::template prepare<T, K>)>;

/// The interaction's drive for a loop, through its `prepare` if it has one.
template <Real T, KernelOf<T> K, InteractionOf<T, K> I>
PreparedDrive<T> prepared_drive(const I& interaction, const K& kernel, Shape shape) {
  if constexpr (!requires { interaction.template prepare<T>(kernel, shape); } ||
                ReplacesDrive<I, T, K>) {
    return {shape, [&](const Volume<T>& a, Volume<T>& r) { r = interaction.drive(kernel, a); }};
  } else {
    using Ready = decltype(interaction.template prepare<T>(kernel, shape));
    if constexpr (std::convertible_to<Ready, PreparedDrive<T>>) {
      return interaction.template prepare<T>(kernel, shape);
    } else {
      using Result = std::invoke_result_t<Ready&, Volume<T>&, Volume<T>&>;
      static_assert(
          !NewArray<Result, Volume<T>> &&
              !requires {
                Method<Ready, Result(const Volume<T>&, Volume<T>)>::is(&Ready::operator());
              },
          "what an interaction prepares must write in place: void(const Volume<T>&, Volume<T>& "
          "out)");
      struct Held {
        Ready drive;
      };
      // NOLINTNEXTLINE(modernize-make-shared): this way it need not even be movable.
      const std::shared_ptr<Held> held(new Held{interaction.template prepare<T>(kernel, shape)});
      PreparedDrive<T> drive{shape,
                             [held](const Volume<T>& a, Volume<T>& r) { held->drive(a, r); }};
      if constexpr (requires(const Volume<T>& a, const RowSink<T>& sink) {
                      held->drive.rows(a, sink);
                    }) {
        drive.by_rows = [held](const Volume<T>& a, const RowSink<T>& sink, bool /*resumed*/) {
          std::atomic<Index> given = 0;
          held->drive.rows(a, RowSink<T>([&](Index k, Index row, const T* values) {
                             require_within("the drive's channel", k, 0, a.channels() - 1);
                             require_within("the drive's row", row, 0, a.rows() - 1);
                             sink(k, row, values);
                             ++given;
                           }));
          const Index all = a.channels() * a.rows();
          require_within("the number of the drive's rows", given.load(), all, all);
        };
      }
      return drive;
    }
  }
}

/// The tables and memory of a run's steps. A copy starts without them, and so shares none.
template <Real T>
struct FieldWorkspace {
  PreparedDrive<T> drive{};
  Volume<T> lateral;
  bool resumed = false;  ///< Whether the drive last saw the field as it is now.

  FieldWorkspace() = default;
  FieldWorkspace(const FieldWorkspace& /*other*/) {}
  FieldWorkspace(FieldWorkspace&&) noexcept = default;
  FieldWorkspace& operator=(const FieldWorkspace& /*other*/) { return *this = FieldWorkspace(); }
  FieldWorkspace& operator=(FieldWorkspace&&) noexcept = default;
  ~FieldWorkspace() = default;
};

}  // namespace percept::inline PERCEPT_ABI::detail
