// Files that release 97846b5 wrote: a network, the checkpoint of its training, and the result.
#include <percept/models/predictive/storage.hpp>

#include "support/arrays.hpp"
#include "support/catch.hpp"
#include "support/folder.hpp"

using namespace percept;
using namespace support;

namespace {

const io::Path stored = PERCEPT_DATA_DIR "/../../tests/release/data";

}  // namespace

TEST_CASE("a released network opens whole") {
  const std::string bytes = io::read_file(stored / "trained.npz");
  CHECK(io::encode_network(io::decode_network(bytes)) == bytes);
}

TEST_CASE("a released checkpoint resumes to the released result") {
  const Folder folder;
  std::filesystem::copy_file(stored / "trained.npz.checkpoint", folder / "net.npz.checkpoint");
  auto net = io::read_network(stored / "start.npz");
  const PatchSource<float> source({random_image<float>(24, 27)}, {4, 4});
  CHECK(io::train_to_file(folder / "net.npz", net, source, {.batches = 130, .batch_size = 10}) ==
        100);
  const auto then = io::read_network(stored / "trained.npz");
  CHECK(max_error(net.module(0, 0).weights(), then.module(0, 0).weights()) < 1e-4);
}
