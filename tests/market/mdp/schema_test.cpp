#include <pugixml.hpp>
#include <set>

#include "host/market/mdp/message.hpp"
#include "host/market/mdp/trading_status.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/scratch.hpp"

namespace fxfix::test {
namespace {

using wire::Kind;

// One of CME's XML schemas.
class Schema {
 public:
  explicit Schema(const std::string& path) {
    EXPECT_TRUE(document_.load_file(path.c_str())) << path;
  }

  [[nodiscard]] pugi::xml_node Root() const { return document_.document_element(); }
  [[nodiscard]] pugi::xml_node Type(const char* name) const {
    return Root().child("types").find_child_by_attribute("name", name);
  }

  // NOLINTNEXTLINE(misc-no-recursion): a type is made of types
  [[nodiscard]] std::size_t SizeOf(pugi::xml_node type) const {
    if (std::string_view(type.attribute("presence").value()) == "constant") return 0;
    if (std::string_view(type.name()) == "composite") {
      std::size_t size = 0;
      for (const pugi::xml_node part : type)
        size = part.attribute("offset").as_ullong(size) + SizeOf(part);
      return size;
    }
    const std::string primitive =
        type.attribute(type.attribute("encodingType").empty() ? "primitiveType" : "encodingType")
            .value();
    if (!Type(primitive.c_str()).empty() && Type(primitive.c_str()) != type)
      return SizeOf(Type(primitive.c_str()));
    const auto digits = primitive.find_first_of("0123456789");
    return (digits == std::string::npos ? 1 : std::stoul(primitive.substr(digits)) / 8) *
           type.attribute("length").as_uint(1);
  }

  template <typename T>
  void Expect(pugi::xml_node parent, const char* name, wire::Field<T> field) const {
    const pugi::xml_node node = parent.find_child_by_attribute("field", "name", name);
    ASSERT_FALSE(node.empty()) << name;
    EXPECT_EQ(node.attribute("offset").as_int(-1), field.offset) << name;
    EXPECT_EQ(SizeOf(Type(node.attribute("type").value())), sizeof(T)) << name;
  }

  void ExpectPrice(pugi::xml_node parent, const char* name, wire::Field<std::int64_t> field,
                   const wire::Template& layout) const {
    Expect(parent, name, field);
    const auto type = Type(parent.find_child_by_attribute("name", name).attribute("type").value());
    EXPECT_EQ(type.find_child_by_attribute("name", "exponent").text().as_int(),
              layout.to_billionths == 1 ? -9 : -7)
        << name;
  }

  [[nodiscard]] std::string ValueOf(const char* type, const char* name) const {
    return Type(type).find_child_by_attribute("name", name).text().get();
  }

 private:
  pugi::xml_document document_;
};

bool HasField(pugi::xml_node parent, const char* name) {
  return !parent.find_child_by_attribute("field", "name", name).empty();
}

void CheckTrades(const Schema& schema, pugi::xml_node entries, const wire::Template& layout) {
  const bool is_summary = layout.kind == Kind::kTradeSummary;
  const wire::trade::Tail& tail = is_summary ? wire::trade::kSummaryTail : wire::trade::kSingleTail;
  schema.ExpectPrice(entries, "MDEntryPx", wire::trade::kPrice, layout);
  schema.Expect(entries, "MDEntrySize", wire::trade::kSize);
  schema.Expect(entries, "NumberOfOrders", wire::trade::kOrders);
  schema.Expect(entries, "AggressorSide", tail.aggressor);
  schema.Expect(entries, "MDUpdateAction", tail.action);
  const char* const id = is_summary ? "MDTradeEntryID" : "TradeID";
  EXPECT_EQ(HasField(entries, id),
            schema.Root().attribute("version").as_int() >= tail.id_since_version);
  if (HasField(entries, id)) schema.Expect(entries, id, tail.id);
}

void CheckEntries(const Schema& schema, pugi::xml_node message, const wire::Template& layout) {
  const pugi::xml_node entries = message.child("group");
  EXPECT_STREQ(entries.attribute("dimensionType").value(), "groupSize");
  EXPECT_GE(entries.attribute("blockLength").as_uint(), layout.min_entry);
  schema.Expect(entries, "SecurityID", layout.security_id);
  schema.Expect(entries, "RptSeq", layout.rpt_seq);
  if (const pugi::xml_node orders = entries.next_sibling("group")) {
    EXPECT_STREQ(orders.attribute("dimensionType").value(), "groupSize8Byte");
  }
  if (layout.IsTrade()) CheckTrades(schema, entries, layout);
  if (layout.kind == Kind::kBook) {
    schema.ExpectPrice(entries, "MDEntryPx", wire::book::kPrice, layout);
    schema.Expect(entries, "MDPriceLevel", wire::book::kLevel);
    schema.Expect(entries, "MDUpdateAction", wire::book::kAction);
    schema.Expect(entries, "MDEntryType", wire::book::kType);
  } else if (layout.kind == Kind::kDailyStatistics) {
    schema.ExpectPrice(entries, "MDEntryPx", wire::statistic::kPrice, layout);
    schema.Expect(entries, "TradingReferenceDate", wire::statistic::kDate);
    schema.Expect(entries, "SettlPriceType", wire::statistic::kSettlementFlags);
    schema.Expect(entries, "MDUpdateAction", wire::statistic::kAction);
    schema.Expect(entries, "MDEntryType", wire::statistic::kType);
  }
}

void CheckDefinition(const Schema& schema, pugi::xml_node message, const wire::Template& layout) {
  namespace fields = wire::definition;
  schema.Expect(message, "TotNumReports", fields::kLoopSize);
  if (layout.kind == Kind::kOtherDefinition) return;
  schema.Expect(message, "SecurityUpdateAction", fields::kAction);
  schema.Expect(message, "ApplID", fields::kChannel);
  schema.Expect(message, "SecurityGroup", fields::kGroup);
  schema.Expect(message, "Asset", fields::kAsset);
  schema.Expect(message, "Symbol", fields::kSymbol);
  schema.Expect(message, "SecurityID", fields::kSecurityId);
  schema.ExpectPrice(message, "MinPriceIncrement", fields::ScaleOf(layout.kind).tick, layout);
  schema.ExpectPrice(message, "DisplayFactor", fields::ScaleOf(layout.kind).display_factor, layout);

  const std::vector<pugi::xml_node> groups(message.children("group").begin(),
                                           message.children("group").end());
  for (const pugi::xml_node group : groups)
    EXPECT_STREQ(group.attribute("dimensionType").value(), "groupSize");
  schema.Expect(groups.at(0), "EventType", fields::kEventType);
  schema.Expect(groups.at(0), "EventTime", fields::kEventTime);
  schema.Expect(groups.at(1), "MDFeedType", fields::kFeedType);
  schema.Expect(groups.at(1), "MarketDepth", fields::kDepth);
  if (layout.kind == Kind::kOption)
    schema.Expect(groups.at(4), "UnderlyingSymbol", fields::kUnderlying);
}

void CheckSnapshot(const Schema& schema, pugi::xml_node message, const wire::Template& layout) {
  namespace fields = wire::snapshot;
  schema.Expect(message, "LastMsgSeqNumProcessed", fields::kLastPacket);
  schema.Expect(message, "SecurityID", fields::kSecurityId);
  schema.Expect(message, "RptSeq", fields::kRptSeq);
  schema.Expect(message, "TransactTime", fields::kLastEvent);
  const pugi::xml_node entries = message.child("group");
  EXPECT_STREQ(entries.attribute("dimensionType").value(), "groupSize");
  schema.ExpectPrice(entries, "MDEntryPx", fields::kPrice, layout);
  schema.Expect(entries, "MDPriceLevel", fields::kLevel);
  schema.Expect(entries, "TradingReferenceDate", fields::kDate);
  schema.Expect(entries, "SettlPriceType", fields::kSettlementFlags);
  schema.Expect(entries, "MDEntryType", fields::kType);
}

void CheckMessage(const Schema& schema, pugi::xml_node message) {
  const std::string name = message.attribute("name").value();
  SCOPED_TRACE(name);
  const wire::Template& layout =
      wire::TemplateOf(static_cast<std::uint16_t>(message.attribute("id").as_uint()));
  ASSERT_NE(layout.kind, Kind::kUnknown);
  EXPECT_GE(message.attribute("blockLength").as_uint(), layout.min_block);
  EXPECT_EQ(layout.IsSnapshot(), name.starts_with("Snapshot"));
  if (layout.kind == Kind::kSnapshot) CheckSnapshot(schema, message, layout);
  if (layout.IsSnapshot()) return;

  // The decoder must read the indicator of every message that can end an event.
  EXPECT_EQ(layout.indicator.Exists(), HasField(message, "MatchEventIndicator"));
  EXPECT_EQ(layout.time.Exists(), HasField(message, "TransactTime"));
  if (layout.indicator.Exists()) schema.Expect(message, "MatchEventIndicator", layout.indicator);
  if (layout.time.Exists()) schema.Expect(message, "TransactTime", layout.time);
  if (layout.HasEntries()) CheckEntries(schema, message, layout);
  if (layout.IsDefinition()) CheckDefinition(schema, message, layout);
  if (layout.kind == Kind::kStatus) {
    schema.Expect(message, "SecurityGroup", wire::status::kGroup);
    schema.Expect(message, "Asset", wire::status::kAsset);
    schema.Expect(message, "SecurityID", wire::status::kSecurityId);
    schema.Expect(message, "SecurityTradingStatus", wire::status::kTradingStatus);
  }
}

void CheckFraming(const Schema& schema) {
  const auto place = [&](const char* type, std::string_view member) {
    std::size_t offset = 0;
    for (const pugi::xml_node part : schema.Type(type)) {
      offset = part.attribute("offset").as_ullong(offset);
      if (part.attribute("name").value() == member) break;
      offset += schema.SizeOf(part);
    }
    return offset;
  };
  constexpr std::size_t kSize = wire::message::kSize.End();  // comes before the schema's header
  EXPECT_EQ(schema.Root().attribute("id").as_int(), wire::message::kSchemaId);
  EXPECT_EQ(kSize + place("messageHeader", "blockLength"), wire::message::kBlockLength.offset);
  EXPECT_EQ(kSize + place("messageHeader", "templateId"), wire::message::kTemplate.offset);
  EXPECT_EQ(kSize + place("messageHeader", "schemaId"), wire::message::kSchema.offset);
  EXPECT_EQ(kSize + place("messageHeader", "version"), wire::message::kVersion.offset);
  EXPECT_EQ(kSize + schema.SizeOf(schema.Type("messageHeader")), wire::message::kHeaderSize);
  EXPECT_EQ(place("groupSize", "blockLength"), wire::group::kEntryLength.offset);
  EXPECT_EQ(place("groupSize", "numInGroup"), wire::group::kCount.offset);
  EXPECT_EQ(schema.SizeOf(schema.Type("groupSize")), wire::group::kHeaderSize);
  EXPECT_EQ(place("groupSize8Byte", "numInGroup"), wire::group::kOrderCount.offset);
  EXPECT_EQ(schema.SizeOf(schema.Type("groupSize8Byte")), wire::group::kOrderHeaderSize);
}

void CheckValues(const Schema& schema) {
  EXPECT_EQ(1U << std::stoul(schema.ValueOf("MatchEventIndicator", "EndOfEvent")),
            wire::kEndOfEvent);
  EXPECT_EQ(1U << std::stoul(schema.ValueOf("MatchEventIndicator", "RecoveryMsg")), wire::kResent);
  EXPECT_EQ(1U << std::stoul(schema.ValueOf("SettlPriceType", "Intraday")),
            wire::statistic::kIntradayFlag);
  const auto status_of = [&](const char* name) {
    return TryReadTradingStatus(
        static_cast<unsigned>(std::stoi(schema.ValueOf("SecurityTradingStatus", name))));
  };
  EXPECT_EQ(status_of("TradingHalt"), TradingStatus::kHalted);
  EXPECT_EQ(status_of("ReadyToTrade"), TradingStatus::kOpen);
  EXPECT_EQ(status_of("PreOpen"), TradingStatus::kNotOpen);
  EXPECT_EQ(status_of("NoChange"), std::nullopt);
  EXPECT_EQ(std::stoi(schema.ValueOf("EventType", "LastEligibleTradeDate")),
            wire::definition::kLastTrade);
  EXPECT_EQ(schema.ValueOf("MDEntryTypeBook", "Offer")[0], wire::book::kBid + 1);
  EXPECT_EQ(schema.ValueOf("MDEntryTypeBook", "ImpliedOffer")[0], wire::book::kImpliedBid + 1);
  EXPECT_EQ(schema.ValueOf("MDEntryTypeBook", "BookReset")[0], wire::book::kEmptyBook);
  EXPECT_EQ(schema.ValueOf("MDEntryTypeDailyStatistics", "FixingPrice")[0],
            wire::statistic::kFixing);
  EXPECT_EQ(schema.ValueOf("MDEntryTypeDailyStatistics", "SettlementPrice")[0],
            wire::statistic::kSettlement);
}

TEST(RealSchemas, HaveEveryFieldWhereTheDecoderLooksForIt) {
  REAL_DATA(folder);
  std::set<unsigned> checked;
  for (const int version : {5, 8, 9, 12, 13}) {
    SCOPED_TRACE(version);
    const Schema schema(fmt::format("{}schemas/mdp3-v{}.xml", folder, version));
    CheckFraming(schema);
    CheckValues(schema);
    for (const pugi::xml_node message : schema.Root()) {
      if (!std::string_view(message.name()).ends_with("message")) continue;
      CheckMessage(schema, message);
      checked.insert(message.attribute("id").as_uint());
    }
  }
  for (std::uint16_t id = 0; id < 200; ++id)
    EXPECT_EQ(checked.contains(id), wire::TemplateOf(id).kind != Kind::kUnknown) << id;
}

}  // namespace
}  // namespace fxfix::test
