#include <percept/io/detail/markup.hpp>
#include <percept/io/report.hpp>
#include <percept/io/sweep.hpp>

#include "support/catch.hpp"
#include "support/folder.hpp"

using namespace percept;
using namespace support;

TEST_CASE("users' text stays text in a page") {
  const std::string text = "<script>'\"&/../";
  io::Report page(text);
  page.heading(text)
      .text(text)
      .images({{text, Image<float>::Zero(2, 2)}})
      .table({{text}, {{text}}});
  page.plot({text, text, text, {{text, {}, {1, NAN, 1}}}})
      .heatmap({text, text, text, {1}, {2}, Image<double>::Ones(1, 1)});
  CHECK_THAT(page.html(), !mentions("<script") && !mentions("nan") &&
                              mentions("&#60;script&#62;&#39;&#34;&#38;"));
  CHECK(page.figures().at(0).path == "001-script.png");
  CHECK(detail::base64("percept") == "cGVyY2VwdA==");
}

TEST_CASE("users' text stays text in a CSV") {
  io::Table table{{"name", "value"}};
  table.add("=1+1", -0.5);
  table.add("a,\"b\"\nc", 3);
  const std::string csv = io::encode_csv(table);
  CHECK(csv == "name,value\n'=1+1,-0.5\n\"a,\"\"b\"\"\nc\",3\n");
  CHECK(io::decode_table(csv, "name").rows.at(1) == table.rows[1]);
  CHECK(io::decode_table("Title\r\n Name ;Value\r\nx;0,5\r\n", "name").rows.at(0).at(1) == "0,5");
  CHECK_THROWS_WITH(io::decode_table(csv, "image"), mentions("'image'"));
}

TEST_CASE("a sweep records a failing cell and goes on") {
  const SweepGrid grid{SweepAxis::numbers("x", {1, 2.5}), SweepAxis::counting("seed", 2)};
  const auto table = sweep(grid, [](const SweepCell& cell) -> Measures {
    if (cell.index() == 3) throw std::runtime_error("no, thanks");
    return {{"sum", cell.number("x") + cell.number("seed")}};
  });
  CHECK(io::encode_csv(io::to_table(table)) ==
        "x,seed,sum,error\n1,0,1,\n1,1,2,\n2.5,0,2.5,\n2.5,1,,\"no, thanks\"\n");
  CHECK(table.mean("sum", {{"x", 1}}) == 1.5);
  CHECK_THROWS_WITH(table.mean("sum"), mentions("no, thanks"));
}

TEST_CASE("an interrupted sweep resumes with nothing lost or repeated") {
  const Folder folder;
  const SweepGrid grid{SweepAxis::counting("i", 20)};
  Eigen::ArrayXi runs = Eigen::ArrayXi::Zero(20);
  const auto function = [&](const SweepCell& cell) -> Measures {
    ++runs[cell.index()];
    if (cell.index() == 1) throw std::runtime_error("a\tb\n%0A");
    return {{"third", cell.number("i") / 3}};
  };
  const auto stop = [](const Status& status) { return status.done < 7; };
  CHECK_THROWS_AS(io::sweep_to_csv(folder / "t.csv", grid, function, "v1", stop), Cancelled);
  io::write_file(folder / "t.csv.journal",
                 io::read_file(folder / "t.csv.journal") + "19\t\tthird\t6.3");  // Torn.
  CHECK_THROWS_WITH(io::sweep_to_csv(folder / "t.csv", grid, function, "v2"),
                    mentions("other settings"));
  io::sweep_to_csv(folder / "t.csv", grid, function, "v1");
  CHECK((runs == 1).all());
  CHECK(io::read_file(folder / "t.csv") == io::encode_csv(io::to_table(sweep(grid, function))));
  CHECK(folder.count() == 1);
}
