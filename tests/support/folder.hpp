// A temporary folder that goes away with its test.
#pragma once

#include <cstdlib>
#include <filesystem>

namespace support {

class Folder {
 public:
  Folder() {
    std::string name = std::filesystem::temp_directory_path() / "percept-XXXXXX";
    if (mkdtemp(name.data()) == nullptr) throw std::runtime_error("cannot make " + name);
    path_ = name;
  }
  Folder(const Folder&) = delete;
  Folder& operator=(const Folder&) = delete;
  ~Folder() { std::filesystem::remove_all(path_); }

  std::filesystem::path operator/(const std::string& name) const { return path_ / name; }
  auto count() const { return std::distance(std::filesystem::directory_iterator(path_), {}); }

 private:
  std::filesystem::path path_;
};

}  // namespace support
