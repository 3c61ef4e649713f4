#include "host/base/tables/long_text.hpp"

#include "host/base/os/shared_library.hpp"
#include "host/base/tables/shared_cells.hpp"
#include "host/base/tables/text_file.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/scratch.hpp"

namespace fxfix::test {
namespace {

constexpr std::size_t kLongTextLimit = 1 << 20;

// Enough to fill more than one piece.
std::string ManyLinesOf(const std::string& line) {
  std::string text;
  while (text.size() < 5 * LongText::kStartBytes) text += std::string(2'000, 'x') + line;
  return text;
}

// Every record, and then the error if there is one.
template <typename Open>
std::string RecordsOfText(Open open) {
  std::string records;
  const auto add = [&](const CsvRecord& record) {
    records += fmt::format("{}:{}\n", record.line, Join(record.cells, "|"));
    return true;
  };
  const std::string error = ErrorOf([&] { ForEachCsvRecord(open(), ',', "a.csv", add); });
  return records + error;
}

TEST(LongText, GivesTheRecordsAndErrorsOfTheWholeText) {
  const std::string plain = ManyLinesOf(", b ,\"c,d\"\r\n,,\n");
  const std::array texts{
      plain + "last,line\x1a",
      "\xef\xbb\xbf" + ManyLinesOf(",Zo\xc3\xab\n\xef\xbb\xbf"),
      ManyLinesOf(",Zo\xeb\n"),
      "Zo\xc3\xab\n" + plain + "Zo\xeb\n",         // all of it is then Windows-1252
      ManyLinesOf("\",5\" tall,\"a \"\"b\"\"\n"),  // every line ends within a quote
      ManyLinesOf("\r"),
      plain + "\"never closed\n",
      plain + std::string(kMaxRecordBytes, 'x') + "\n",
      plain + std::string(1, '\0'),
      plain + plain + plain + plain,
  };
  const Scratch scratch;
  for (const std::string& text : texts) {
    const Input input(scratch.Write("a.csv", text));
    const std::string whole = RecordsOfText([&] { return ReadText(input, kLongTextLimit); });
    for (const std::size_t held : {std::size_t{0}, kLongTextLimit}) {
      const bool is_same =
          RecordsOfText([&] { return LongText(input, kLongTextLimit, held); }) == whole;
      EXPECT_TRUE(is_same) << "text " << &text - texts.data() << ", holding " << held;
    }
  }
}

TEST(LongText, RefusesAFileThatChangesBetweenPasses) {
  const Scratch scratch;
  const LongText text(Input(scratch.Write("a.csv", ManyLinesOf(",1\n"))), kLongTextLimit, 0);
  EXPECT_TRUE(text.Whole() == ManyLinesOf(",1\n"));
  static_cast<void>(scratch.Write("a.csv", ManyLinesOf(",2\n")));
  EXPECT_ERROR(text.Whole(), "a.csv: the file changed while it was read");
}

TEST(SharedCells, NumbersEqualCellsAlikeUntilThereAreTooMany) {
  SharedCells cells;
  for (const char* cell : {"a", "", "b", "a"}) cells.Add(cell);
  EXPECT_EQ(cells[0].number, cells[3].number);
  EXPECT_NE(cells[0], cells[2]);
  EXPECT_EQ(cells.Texts(), 3);

  for (std::size_t i = 0; i < SharedCells::kMaxShared; ++i) cells.Add(std::to_string(i));
  cells.Add("a");
  for (std::size_t i = 0; i < SharedCells::kMaxShared; ++i)
    ASSERT_EQ(cells[4 + i].text, std::to_string(i));
  const NumberedCell last = cells[4 + SharedCells::kMaxShared];
  EXPECT_EQ(last, cells[0]);
  EXPECT_EQ(last.Hash(), cells[0].Hash());
  EXPECT_NE(last, cells[2]);
}

TEST(SharedLibrary, SaysWhatIsMissingAndWhatToDo) {
  EXPECT_ERROR(SharedLibrary("libabsent.so.1", "install it"),
               "No such file or directory; install it");
  EXPECT_ERROR(SharedLibrary("libz.so.1", "").Find<void()>("absent"), "libz.so.1 has no absent");
}

}  // namespace
}  // namespace fxfix::test
