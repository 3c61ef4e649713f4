// What `run` of the first release left of a simulated window: its store and its journal, with that
// release's own `history` of the one and `replay` of the other. They must never be written again.
#include "host/base/files/input_stream.hpp"
#include "host/record/store/digest.hpp"
#include "tests/support/json.hpp"
#include "tests/support/process.hpp"
#include "tests/support/rig.hpp"

namespace fxfix::test {
namespace {

class FirstRelease : public testing::Test {
 protected:
  static std::string Fixture(std::string_view name) {
    return fmt::format(FXFIX_SOURCE "/tests/record/store/formats/1-live/{}", name);
  }

  // That release had no such fields.
  static std::string WithoutNewFields(std::string json) {
    constexpr std::string_view kField = R"("note_codes":[)";
    for (auto at = json.find(kField); at != std::string::npos; at = json.find(kField, at))
      json.erase(at, json.find("],", at) + 2 - at);
    if (const auto at = json.find(",\n  \"positions_read\""); at != std::string::npos)
      json.erase(at, json.find('}', at) + 1 - at);
    for (const std::string_view field : {R"(,"procedure":"fx-fixing")", R"(,"engine":"cpu")"}) {
      for (auto at = json.find(field); at != std::string::npos; at = json.find(field, at))
        json.erase(at, field.size());
    }
    constexpr std::string_view kCounter = R"("differing":0,)";
    if (const auto at = json.find(kCounter); at != std::string::npos)
      json.erase(at, kCounter.size());
    return json;
  }

  Scratch scratch;
  std::string store = scratch.Write("fxfix.db", Contents(Fixture("fxfix.db")));
  std::string journal = Fixture("2026-03-06T145940Z.pcap.zst");
};

TEST_F(FirstRelease, ItsStoreOpensWholeAndVerifies) {
  const std::string listed =
      Fxfix({"history", "--store", store, "--revisions", "--decisions", "--format", "json"}).out;
  EXPECT_EQ(WithoutNewFields(listed), Contents(Fixture("history.json")));

  EXPECT_EQ(Fxfix({"verify", "--store", store}).status, 0);
}

TEST_F(FirstRelease, ItsStoreTakesASettlementAndKeepsWhatItHad) {
  const std::string ticks =
      scratch.Write("gold.csv",
                    "time,symbol,price,size\n2026-03-05T18:28:50Z,GCJ6,5100.0,1\n"
                    "2026-03-05T18:29:10Z,GCJ6,5100.2,3\n2026-03-05T18:30:10Z,GCJ6,5100.9,1\n");
  EXPECT_HAS(Fxfix({"replay", ticks, "--procedure", "settlement", "--store", store}).err,
             "1 fixing added");
  const auto history = [&](const std::string& procedure) {
    return Fxfix({"history", "--store", store, "--procedure", procedure, "--revisions",
                  "--decisions", "--format", "json"})
        .out;
  };
  EXPECT_EQ(WithoutNewFields(history("fx-fixing")), Contents(Fixture("history.json")));
  EXPECT_EQ(JsonRows(history("settlement"), "/fixings", {"symbol", "procedure", "price"}),
            "GCJ6 settlement 5100.2\n");
  EXPECT_EQ(Fxfix({"verify", "--store", store}).status, 0);
}

TEST_F(FirstRelease, ItsNotesGetTheirCodesInJsonAndCsvKeepsItsColumns) {
  store = scratch.Write("lossy.db", Contents(Fixture("../1.db")));
  const auto history = [&](const std::string& format) {
    return Fxfix({"history", "--store", store, "--revisions", "--format", format}).out;
  };
  EXPECT_EQ(JsonAt(history("json"), "/fixings/0/note_codes"), R"(["packets_lost"])");
  EXPECT_HAS(history("csv"), ",published,notes,doubts,reason,revision,");
  EXPECT_FALSE(Has(history("csv"), "packets_lost"));
}

TEST_F(FirstRelease, ItsJournalReplaysToTheSameOutputAndAddsNoFixingToItsStore) {
  const ProcessResult replayed =
      Fxfix({"replay",      journal,
             "--window",    "08:59:40-09:00:00",
             "--symbol",    "6EH6",
             "--symbol",    "6SH6",
             "--symbol",    "6ZH6",
             "--spot",      Fixture("spot.csv"),
             "--positions", Fixture("book.csv"),
             "--format",    "json",
             "--store",     store,
             "--rules",     scratch.Write("as-then.toml", "assumptions.doubts = 'single'")});
  EXPECT_EQ(replayed.status, 0);
  EXPECT_EQ(WithoutNewFields(replayed.out), Contents(Fixture("replay.json")));
  EXPECT_HAS(replayed.err, "nothing is new");
}

TEST_F(FirstRelease, ItsJournalResumesARunToTheSameDigests) {
  InputStream packets{Input(journal)};
  std::filesystem::create_directory(scratch.Path("journal"));
  static_cast<void>(
      scratch.Write("journal/2026-03-06T145940Z.pcap", TextOf(packets.Peek(8 << 20))));
  Settings settings = SimulatedSettings();
  settings.journal = {.folder = scratch.Path("journal")};
  settings.fixing.spot = Fixture("spot.csv");
  settings.fixing.selection = {.symbols = {Symbol("6EH6"), Symbol("6SH6"), Symbol("6ZH6")},
                               .window = TryParseClockSpan("08:59:40-09:00:00")};

  std::vector<std::string> digests;
  FunctionSink sink([&](const ResultUpdate& update) {
    digests.clear();
    for (const FixingRecord& record : update.records())
      digests.push_back("true " + DigestOf(record));
  });
  Rig rig(settings, Script().At("09:00:06"));
  rig.AddSink(sink);
  rig.RunUntil(Script().At("09:00:07"));

  auto stored =
      LinesOf(JsonRows(Contents(Fixture("history.json")), "/fixings", {"in_force", "digest"}));
  std::erase_if(stored, [](const std::string& line) { return line.starts_with("false"); });
  EXPECT_EQ(stored.size(), 3U);
  EXPECT_EQ(digests, stored);
}

}  // namespace
}  // namespace fxfix::test
