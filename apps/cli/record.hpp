// What made a result, as JSON.
#pragma once

#include "catalogue/parameters.hpp"

namespace cli {

struct Record {
  std::string kind;  // What to call the `name`: a command, a model or a stimulus.
  std::string name;
  catalogue::Texts words;  // Of the command line.
  std::vector<const catalogue::Parameters*> owners;
  catalogue::Value seed{};  // None, if the program fixes its own.

  /// With the version and the commit; and with `results`, unless that is null.
  std::string json(
      const std::vector<std::pair<std::string, catalogue::Value>>* results = nullptr) const;
};

}  // namespace cli
