#include "host/record/store/database.hpp"

#include <filesystem>

#include "tests/support/checks.hpp"
#include "tests/support/scratch.hpp"

namespace fxfix::test {
namespace {

using Access = Database::Access;

constexpr std::array<std::string_view, 3> kSteps{
    "CREATE TABLE lots (size INTEGER)",
    "ALTER TABLE lots ADD COLUMN twice INTEGER; UPDATE lots SET twice = 2 * size",
    "UPDATE lots SET size = 0; this is no SQL"};

Database OpenAt(const std::string& path, Access mode, std::size_t version) {
  return {path, mode, std::span(kSteps).first(version), std::chrono::milliseconds{20}};
}

TEST(Formats, AReaderMigratesACopyAndAWriterTheFile) {
  const Scratch scratch;
  const std::string path = scratch.Path("a %41?#.db");
  OpenAt(path, Access::kWrite, 1).Insert("lots", {{"size", 21}});
  const std::string before = Contents(path);

  EXPECT_EQ(OpenAt(path, Access::kRead, 2).TryFind("SELECT twice FROM lots"), 42);
  EXPECT_EQ(Contents(path), before);
  EXPECT_FALSE(std::filesystem::exists(path + "-wal"));
  EXPECT_EQ(OpenAt(path, Access::kWrite, 2).TryFind("SELECT twice FROM lots"), 42);
  EXPECT_ERROR(OpenAt(path, Access::kRead, 1),
               "is of format 2, and this fxfix knows formats up to 1");
  EXPECT_ERROR(OpenAt(path, Access::kWrite, 1), "is of format 2");
}

TEST(Formats, AMigrationThatFailsLeavesTheOldFormatIntact) {
  const Scratch scratch;
  const std::string path = scratch.Path("a.db");
  OpenAt(path, Access::kWrite, 1).Insert("lots", {{"size", 21}});
  EXPECT_ERROR(OpenAt(path, Access::kWrite, 3), "syntax error");
  EXPECT_EQ(OpenAt(path, Access::kRead, 1).TryFind("SELECT size FROM lots"), 21);
}

TEST(Formats, OtherFilesAreRefusedAndLeftAlone) {
  const Scratch scratch;
  const std::string text = scratch.Write("book.csv", std::string(200, 'x'));
  EXPECT_ERROR(OpenAt(text, Access::kWrite, 1), "book.csv: this is no store");
  EXPECT_EQ(Contents(text), std::string(200, 'x'));

  const std::string foreign = scratch.Path("foreign.db");
  OpenAt(foreign, Access::kWrite, 1).Execute("PRAGMA application_id = 7");
  const std::string before = Contents(foreign);
  EXPECT_ERROR(OpenAt(foreign, Access::kWrite, 2), "is no store of fxfix's");
  EXPECT_EQ(Contents(foreign), before);

  EXPECT_ERROR(OpenAt(scratch.Path("absent.db"), Access::kRead, 1), "No such file");
  EXPECT_FALSE(std::filesystem::exists(scratch.Path("absent.db")));
  EXPECT_ERROR(OpenAt(scratch.Path("no/folder.db"), Access::kWrite, 1), "No such file");
}

TEST(Writers, HoldUpOnlyEachOther) {
  const Scratch scratch;
  const std::string path = scratch.Path("a.db");
  Database writer = OpenAt(path, Access::kWrite, 1);
  writer.Transact([&] {
    writer.Insert("lots", {{"size", 1}});
    EXPECT_EQ(OpenAt(path, Access::kRead, 1).TryFind("SELECT count(*) FROM lots"), 0);
    EXPECT_THROW(OpenAt(path, Access::kWrite, 1).Transact([] {}), DiskError);
  });
  OpenAt(path, Access::kRead, 1).ForEach("SELECT * FROM lots", {}, [&](const Row& /*unused*/) {
    writer.Insert("lots", {{"size", 2}});
  });
  EXPECT_EQ(writer.TryFind("SELECT sum(size) FROM lots"), 3);
}

}  // namespace
}  // namespace fxfix::test
