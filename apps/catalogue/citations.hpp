// Whom to cite. docs/bibliography.md has the same texts, and those of the methods.
#pragma once

#include <string>
#include <vector>

namespace catalogue {

struct Citation {
  std::string subject;  // The names of models, parted by commas; or what was measured.
  std::string source;
};

std::vector<Citation> model_citations();
std::vector<Citation> data_citations();

}  // namespace catalogue
