// Files made by other programs are read in tests/cli/test_files.py.
#include <percept/io/detail/system.hpp>
#include <percept/io/folder.hpp>
#include <percept/io/image.hpp>

#include "support/arrays.hpp"
#include "support/catch.hpp"
#include "support/folder.hpp"

using namespace percept;
using namespace support;
using namespace std::string_literals;

TEST_CASE("every format reads back what was written") {
  using enum io::Format;
  const auto [format, depth, error] =
      GENERATE(table<io::Format, int, double>({{png, 8, 0.5 / 255},
                                               {png, 16, 0.5 / 65535},
                                               {pgm, 8, 0.5 / 255},
                                               {pgm, 16, 0.5 / 65535},
                                               {tiff, 8, 6e-8},
                                               {npy, 8, 0},
                                               {csv, 8, 0},
                                               {text, 8, 0}}));
  const auto image = random_image<double>(GENERATE(1, 19), GENERATE(1, 2, 23));
  CAPTURE(format, depth, image.rows(), image.cols());
  CHECK(max_error(io::decode_image(io::encode_image(image, format, {.depth = depth})), image) <=
        error);
}

TEST_CASE("a binary file cut anywhere is refused, or whole") {
  const auto format = GENERATE(io::Format::png, io::Format::pgm, io::Format::tiff, io::Format::npy);
  const std::string bytes = io::encode_image(random_image<double>(5, 7), format);
  const Image<double> whole = io::decode_image(bytes);
  for (std::size_t length = 0; length < bytes.size(); ++length) {
    CAPTURE(format, length);
    try {
      const Image<double> image = io::decode_image(bytes.substr(0, length));
      CHECK(max_error(image, whole) == 0);
    } catch (const io::FormatError& error) {
      if (length > 8) CHECK_THAT(error.what(), mentions("truncated"));
    }
  }
}

TEST_CASE("text is read as people and programs save it") {
  const std::string text =
      GENERATE("0.5,-0.25,1\n0,0.75,0.125\n"s,
               "\xEF\xBB\xBF"
               "0.5,-0.25,1\r\n0,0.75,0.125"s,
               "0.5, -0.25, 1,\r0, 0.75, 0.125,\r,,,\r"s,
               "   5.0000000e-01  -2.5000000e-01   1\n   0   7.5D-01   +.125\n"s,
               "sep=;\n0,5;-0,25;1\n\n0;0,75;0,125\n"s, "0,5\t\u22120,25\t1\n0\t75%\t0,125\n"s,
               "0,5 -0,25 1\n0 0,75 0,125\n"s, "\"0,5\",\"-0,25\",1\n0,\"0,75\",\"0,125\"\n"s,
               "\"\",\"V1\",\"V2\",\"V3\"\n\"1\",0.5,-0.25,1\n\"2\",0,0.75,0.125\n"s,
               "\"V1\" \"V2\" \"V3\"\n\"1\" 0.5 -0.25 1\n\"2\" 0 0.75 0.125\n"s,
               ",0,1,2\n0,0.5,-0.25,1\n1,0,0.75,0.125\n"s,
               "# name: a\nStimulus of 2 rows\nVar1,Var2,Var3\n0.5,-0.25,1\n0,0.75,0.125\n% end\n"s,
               "top,0.5,-0.25,1\nbottom,0,0.75,0.125\n"s);
  CAPTURE(text);
  const Image<double> expected{{0.5, -0.25, 1}, {0, 0.75, 0.125}};
  CHECK(max_error(io::decode_image(text), expected) == 0);
}

TEST_CASE("numbered columns and rows are told from ramps") {
  const auto [text, rows, cols] =
      GENERATE(table<std::string, Index, Index>({{"0,1,2,3,4,5,6,7\n9,200,3,4,4,4,0,255\n", 1, 8},
                                                 {"0,1,2\n0,1,1\n", 1, 3},
                                                 {"0,1,2\n3,4,5\n", 2, 3},
                                                 {"0,1,2,3,4,5,6,7\n0,1,2,3,4,5,6,7\n", 2, 8},
                                                 {"V1 V2\n1 9 8\n2 7 6\n", 2, 2},
                                                 {"My title\n1 9 8\n5 7 6\n", 2, 3}}));
  const Image<double> image = io::decode_image(text);
  CHECK((image.rows() == rows && image.cols() == cols));
}

TEST_CASE("a mark that may group thousands is spoken of, or stated") {
  CHECK(io::decode_picture("3,484;2608").notices.at(0).code == codes::decimal_mark);
  CHECK(io::decode_picture("3,484;0,608").notices.empty());
  const Image<double> column = io::decode_image("0,5\n0,25\n", {.decimal = io::Decimal::comma});
  CHECK((column.cols() == 1 && column(1, 0) == 0.25));
}

TEST_CASE("UTF-16 is read in either byte order") {
  CHECK(io::decode_image("\xFF\xFE"
                         "1\0\t\0"
                         "2\0\n\0"s)(0, 1) == 2);
  CHECK(io::decode_image("\xFE\xFF\0"
                         "1\0,\x22\x12\0"
                         "2"s)(0, 1) == -2);
}

TEST_CASE("bad content is named") {
  const auto [bytes, cause] =
      GENERATE(table<std::string, std::string>({{"1,2,3\n4,5\n", "line 2 has 2 values"},
                                                {"1,2\n3,NaN\n", "line 2, column 2"},
                                                {"NA,NA\n1,2\n", "'NA'"},
                                                {"1,,3\n1,2,3\n", "line 1, column 2"},
                                                {"x,2,3\n1,2,3\n", "line 2"},
                                                {"1.234,5;2\n", "'1.234,5'"},
                                                {"1,234;0.5\n", "thousands"},
                                                {"hello\n", "no numbers"},
                                                {"#DIV/0!,1\n2,3\n", "'#DIV/0!'"},
                                                {"%PDF\1\0\1\0"s, "not recognised"},
                                                {"P2 2 1 9 3 10", "exceeds"},
                                                {"P5 99999 99999 255 ", "limit"},
                                                {"1,\"2\n", "never closed"}}));
  CHECK_THROWS_WITH(io::decode_image(bytes), mentions(cause));
}

TEST_CASE("plain PNM scales by its own maximum, and colour becomes luma") {
  CHECK(io::decode_image("P2\n# comment\n2 1\n1000\n250 1000\n")(0, 0) == 0.25);
  CHECK(io::decode_image("P3 1 1 10 10 5 0")(0, 0) == Approx(0.299 + 0.587 / 2));
  CHECK(io::decode_image("P1 2 1 01")(0, 1) == 0);
  CHECK(io::decode_image("\xEF\xBB\xBFP2\r\n2 1\r\n4\r\n1 4\r\n")(0, 0) == 0.25);
  CHECK(io::decode_image("P2 1 1 2 1", {.srgb = true})(0, 0) == Approx(0.214041));
  CHECK(io::decode_image("51", {.range = io::Range{0, 255}})(0, 0) == Approx(0.2));
}

TEST_CASE("a failed write changes nothing") {
  const Folder folder;
  io::write_file(folder / "a", "old");
  CHECK_THROWS_WITH(io::write_files({{folder / "a", "new"}, {folder / "missing/b", ""}}),
                    mentions("missing/b"));
  CHECK_THROWS_WITH(io::write_files({{folder / "a", "new"}, {folder / "./a", ""}}),
                    mentions("two different outputs"));
  CHECK_THROWS_WITH(io::write_image(folder / "a.png", Image<float>::Constant(1, 1, NAN)),
                    mentions("finite"));
  CHECK_THROWS_WITH(io::write_image(folder / "a.gif", Image<float>::Ones(1, 1)), mentions(".gif"));
  CHECK(io::read_file(folder / "a") == "old");
  CHECK(folder.count() == 1);
}

TEST_CASE("writing follows a link, and keeps the file's permissions") {
  namespace fs = std::filesystem;
  const Folder folder;
  io::write_file(folder / "real", "old");
  fs::permissions(folder / "real", fs::perms(0600));
  fs::create_symlink("real", folder / "link");
  io::write_file(folder / "link", "new");
  CHECK(io::read_file(folder / "real") == "new");
  CHECK(fs::status(folder / "real").permissions() == fs::perms(0600));
}

TEST_CASE("writing goes through a dangling link, and refuses a circle") {
  namespace fs = std::filesystem;
  const Folder folder;
  fs::create_symlink("real", folder / "link");
  io::write_file(folder / "link", "new");
  CHECK((fs::is_symlink(folder / "link") && io::read_file(folder / "real") == "new"));
  CHECK_THROWS_WITH(io::write_files({{folder / "link", "a"}, {folder / "real", "b"}}),
                    mentions("two different outputs"));
  fs::create_symlink("circle", folder / "circle");
  CHECK_THROWS_WITH(io::write_file(folder / "circle", ""), mentions("circle"));
}

TEST_CASE("a temporary file never takes over another") {
  const Folder folder;
  io::write_file(folder / "taken", "theirs");
  CHECK(detail::system::create_new(folder / "taken") == nullptr);
  CHECK(io::read_file(folder / "taken") == "theirs");
}

TEST_CASE("names sort as people count") {
  const std::vector<std::string> names{"2", "10", "a", "A01", "a1", "a1b", "a9", "a10", "B"};
  CHECK(std::is_sorted(names.begin(), names.end(), io::natural_less));
}

TEST_CASE("a warning or a refusal has a code, and what to try") {
  const auto picture = io::decode_picture("P2 1 1 65535 4000");
  REQUIRE(picture.notices.size() == 1);
  CHECK(picture.notices[0].code == codes::unfilled_bits);
  CHECK(picture.notices[0].values == std::vector{"0,4095"s});
  CHECK(picture.warnings == std::vector{picture.notices[0].text});
  const Folder folder;
  io::write_file(folder / "a", "1 2");
  try {
    io::read_image(folder / "a", {.max_pixels = 1});
    FAIL("it was read");
  } catch (const io::FileError& error) {
    CHECK(notice_of(error).code == codes::too_large);
  }
}

TEST_CASE("colour is kept on request") {
  const auto picture = io::decode_picture("P3 1 1 10 10 5 0", {.colour = true});
  CHECK(max_error(picture.colour.values(), Image<double>{{1}, {0.5}, {0}}) == 0);
}
