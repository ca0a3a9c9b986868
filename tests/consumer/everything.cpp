// Linked into one program twice, to show that every header may be in two translation units.
#include <percept/io/folder.hpp>
#include <percept/io/image.hpp>
#include <percept/io/labels.hpp>
#include <percept/io/movie.hpp>
#include <percept/io/report.hpp>
#include <percept/io/sweep.hpp>
#include <percept/models/predictive/default_network.hpp>
#include <percept/models/predictive/storage.hpp>
#include <percept/percept.hpp>

int main() {
  using namespace percept;
  const Image<double> image =
      io::decode_image(io::encode_image(Image<double>::Ones(3, 4), io::Format::png));
  if (default_network().module(1, 0).gains().maxCoeff() <= 1) return 1;
  io::write_image("everything.npy", image);
  io::sweep_to_csv("everything.csv", {SweepAxis::counting("i", 1)},
                   [](const SweepCell&) { return Measures{}; });
  return io::read_labels("everything.npy").mask.sum() == 12 ? 0 : 1;
}
