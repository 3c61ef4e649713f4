#include "host/app/live/settings.hpp"

#include <fmt/core.h>
#include <sched.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <filesystem>

#include "host/app/live/channel_settings.hpp"
#include "host/base/features/features.hpp"
#include "host/base/tables/toml_value.hpp"
#include "host/market/capture/port_device.hpp"

namespace fxfix {
namespace {

using std::chrono::milliseconds;
using Toml = const TomlValue&;

template <typename Target, typename Read>
void Optional(Toml table, std::string_view key, Target& target, Read read) {
  if (const TomlValue* const value = table.Find(key)) target = std::invoke(read, *value);
}

template <typename Read>
auto ListOf(Read read) {
  return [read](Toml list) {
    std::vector<std::remove_cvref_t<std::invoke_result_t<Read, Toml>>> items;
    for (Toml item : list.Items()) items.push_back(std::invoke(read, item));
    return items;
  };
}

template <typename Result>
auto Between(std::int64_t least, std::int64_t most) {
  return [=](Toml value) { return static_cast<Result>(value.Integer(least, most)); };
}

Procedure ReadProcedureName(Toml value) {
  const auto procedure = Procedure::TryParse(value.Text());
  if (!procedure) value.Fail("must name a procedure, such as \"settlement\"");
  return *procedure;
}

Symbol ReadSymbol(Toml value) {
  if (value.Text().empty() || value.Text().size() > Symbol::kMaxLength) value.Fail("is no symbol");
  return Symbol(ToUpper(value.Text()));
}

std::string HostName() {
  std::array<char, 256> name{};
  gethostname(name.data(), name.size() - 1);
  return name.data();
}

PortSettings ReadPort(Toml table, SourceKind source) {
  if (source == SourceKind::kSockets) {
    table.AllowOnly({"interface"});
    return {table["interface"].Text()};
  }
  table.AllowOnly({"device", "address", "vlan"});
  const auto address = TryParseAddress(table["address"].Text());
  if (!address) table["address"].Fail("must be an IPv4 address, like \"192.0.2.10\"");
  PortSettings port{ParsePortDevice(table["device"].Text()).Text(), *address};
  Optional(table, "vlan", port.vlan, Between<std::uint16_t>(1, 4'094));
  return port;
}

CaptureSettings ReadCapture(Toml table) {
  table.AllowOnly({"source", "ports", "core", "eal", "descriptors", "buffer_kib", "idle_sleep_us",
                   "gap_hold_ms", "held_packets"});
  CaptureSettings capture{.source = table["source"].Name<SourceKind>()};
  capture.ports = ListOf([&](Toml port) { return ReadPort(port, capture.source); })(table["ports"]);
  if (capture.ports.empty() || capture.ports.size() > CaptureSettings::kMaxPorts) {
    table["ports"].Fail("must list one port for both lines, or one for each");
  }
  if (capture.source == SourceKind::kDpdk && capture.ports.size() == 2 &&
      ParsePortDevice(capture.ports[0].name).name == ParsePortDevice(capture.ports[1].name).name) {
    table["ports"].Fail("names one device twice; list it once, and it receives both lines");
  }
  if (capture.source == SourceKind::kSockets) capture.idle_sleep = milliseconds{1};
  Optional(table, "core", capture.core, Between<int>(0, CPU_SETSIZE - 1));
  Optional(table, "eal", capture.eal, ListOf(&TomlValue::Text));
  Optional(table, "descriptors", capture.descriptors, Between<std::uint16_t>(64, 32'768));
  Optional(table, "buffer_kib", capture.buffer_bytes,
           [](Toml value) { return static_cast<int>(value.Integer(1, 1 << 19) * 1'024); });
  Optional(table, "idle_sleep_us", capture.idle_sleep,
           Between<std::chrono::microseconds>(0, 10'000));
  Optional(table, "gap_hold_ms", capture.gap_hold, Between<milliseconds>(0, 60'000));
  Optional(table, "held_packets", capture.held_packets, Between<std::size_t>(1'024, 1 << 20));
  return capture;
}

PublishSettings ReadPublish(Toml table) {
  table.AllowOnly({"udp", "interface", "indicative_ms", "status_s"});
  PublishSettings publish;
  Optional(table, "udp", publish.udp, [](Toml value) {
    return value.IsList() ? ListOf(ReadEndpoint)(value) : std::vector{ReadEndpoint(value)};
  });
  Optional(table, "interface", publish.interface, &TomlValue::Text);
  Optional(table, "indicative_ms", publish.indicative_period, Between<milliseconds>(10, 60'000));
  Optional(table, "status_s", publish.status_period, Between<std::chrono::seconds>(1, 86'400));
  return publish;
}

// Reads the tables that name other files.
class SettingsReader {
 public:
  explicit SettingsReader(const std::string& path)
      : folder_(std::filesystem::path(path).parent_path()) {}

  [[nodiscard]] std::vector<Channel> Channels(Toml table) const {
    return ReadChannelSettings(table, folder_);
  }

  void Card(Toml table, Settings& settings) const {
    table.AllowOnly({"xclbin", "timeout_ms", "batch_age_us", "shadow"});
    Optional(table, "xclbin", settings.engine.card.xclbin, AsPath());
    Optional(table, "timeout_ms", settings.engine.card.timeout, Between<milliseconds>(1, 60'000));
    Optional(table, "shadow", settings.engine.card.has_shadow, &TomlValue::Flag);
    Optional(table, "batch_age_us", settings.batch_age,
             Between<std::chrono::microseconds>(10, 1'000'000));
  }

  void TcpReplay(Toml table, Settings& settings) const {
    table.AllowOnly({"credentials", "timeout_ms", "attempts", "patience_ms"});
    TcpReplayOptions& options = settings.tcp_replay.emplace();
    Optional(table, "credentials", settings.credentials, AsPath());
    Optional(table, "timeout_ms", options.timeout, Between<milliseconds>(1, 60'000));
    Optional(table, "attempts", options.attempts, Between<int>(1, 100));
    Optional(table, "patience_ms", options.patience, Between<milliseconds>(1, 600'000));
    for (const Channel& channel : settings.channels) {
      if (!channel.replay_servers.empty()) continue;
      table.Fail(fmt::format("needs a server for channel {}, which has none",
                             static_cast<int>(channel.id)));
    }
  }

  [[nodiscard]] FixingSettings Fixing(Toml table) const {
    table.AllowOnly({"spot", "positions", "definitions", "rules", "closed", "procedures", "symbols",
                     "window", "date_order", "decimal_mark", "kept_trades"});
    FixingSettings fixing;
    Optional(table, "spot", fixing.spot, AsPath());
    Optional(table, "positions", fixing.positions, AsPath());
    Optional(table, "definitions", fixing.definitions, ListOf(AsPath()));
    Optional(table, "rules", fixing.rules, ListOf(AsPath()));
    Optional(table, "closed", fixing.closed, ListOf(&TomlValue::AsDate));
    Optional(table, "procedures", fixing.selection.procedures, ListOf(ReadProcedureName));
    if (fixing.selection.procedures.empty()) table["procedures"].Fail("must name at least one");
    Optional(table, "symbols", fixing.selection.symbols, ListOf(ReadSymbol));
    Optional(table, "window", fixing.selection.window, &TomlValue::AsClockSpan);
    Optional(table, "date_order", fixing.spelling.date_order, &TomlValue::Name<DateOrder>);
    Optional(table, "decimal_mark", fixing.spelling.decimal_mark, &TomlValue::Name<DecimalMark>);
    Optional(table, "kept_trades", fixing.kept_trades, Between<std::size_t>(1'024, 1 << 28));
    if (fixing.selection.symbols.size() > Selection::kMaxSymbols) {
      table["symbols"].Fail(fmt::format("may list {} at most", Selection::kMaxSymbols));
    }
    return fixing;
  }

  [[nodiscard]] std::string StorePath(Toml table) const {
    table.AllowOnly({"file"});
    return AsPath()(table["file"]);
  }

  [[nodiscard]] JournalOptions Journal(Toml table) const {
    table.AllowOnly({"folder", "lead_s", "tail_s", "keep_days", "max_mib"});
    JournalOptions options{AsPath()(table["folder"])};
    Optional(table, "lead_s", options.lead, Between<std::chrono::seconds>(1, 3'000));
    Optional(table, "tail_s", options.tail, Between<std::chrono::seconds>(5, 3'600));
    Optional(table, "keep_days", options.kept_for, Between<std::chrono::days>(1, 36'500));
    Optional(table, "max_mib", options.max_bytes, [](Toml value) {
      return static_cast<std::uint64_t>(value.Integer(1, 1 << 30)) << 20U;
    });
    return options;
  }

  [[nodiscard]] std::optional<HttpSettings> Http(Toml table) const {
    table.AllowOnly({"enabled", "listen", "hosts", "token_file"});
    // An empty table does not require the HTTP feature.
    const bool is_enabled = table.Find("enabled") != nullptr
                                ? table["enabled"].Flag()
                                : IsBuiltIn(Feature::kHttp) || !table.Members().empty();
    if (!is_enabled) return std::nullopt;
    HttpSettings http;
    Optional(table, "listen", http.listen, [](Toml value) {
      const std::string_view text = value.Text();
      const auto any_port =
          text.ends_with(":0") ? TryParseAddress(text.substr(0, text.size() - 2)) : std::nullopt;
      return any_port ? Endpoint{*any_port, 0} : ReadEndpoint(value);
    });
    Optional(table, "hosts", http.hosts, ListOf(&TomlValue::Text));
    Optional(table, "token_file", http.token_file, AsPath());
    if (http.listen && !http.listen->IsLoopback() && !http.token_file)
      table["listen"].Fail("is beyond loopback, so a token_file must guard the positions");
    return http;
  }

 private:
  [[nodiscard]] std::function<std::string(Toml)> AsPath() const {
    return [this](Toml value) { return (folder_ / value.Text()).string(); };
  }

  std::filesystem::path folder_;
};

}  // namespace

Settings ReadSettings(const std::string& path) {
  const TomlValue root = TomlValue::Read(path);
  root.AllowOnly({"name", "engine", "offload", "verify", "card", "capture", "channels",
                  "tcp_replay", "fixing", "publish", "store", "journal", "http", "clock"});
  const SettingsReader reader(path);
  Settings settings{.name = HostName()};
  Optional(root, "name", settings.name, &TomlValue::Text);
  Optional(root, "engine", settings.engine.kind, &TomlValue::Name<EngineKind>);
  Optional(root, "offload", settings.engine.card.offload, &TomlValue::Name<Offload>);
  if (settings.engine.kind == EngineKind::kCpu && settings.engine.TakesPackets())
    root["offload"].Fail("\"packets\" goes with engine = \"rtl\" or \"xrt\"");
  Optional(root, "verify", settings.engine.verify, &TomlValue::Flag);
  if (const TomlValue* const table = root.Find("card")) reader.Card(*table, settings);
  settings.capture = ReadCapture(root["capture"]);
  settings.channels = reader.Channels(root["channels"]);
  if (const TomlValue* const table = root.Find("tcp_replay")) reader.TcpReplay(*table, settings);
  Optional(root, "fixing", settings.fixing, [&](Toml table) { return reader.Fixing(table); });
  Optional(root, "publish", settings.publish, ReadPublish);
  Optional(root, "store", settings.store, [&](Toml table) { return reader.StorePath(table); });
  Optional(root, "journal", settings.journal, [&](Toml table) { return reader.Journal(table); });
  if (IsBuiltIn(Feature::kHttp)) settings.http.emplace();
  Optional(root, "http", settings.http, [&](Toml table) { return reader.Http(table); });
  if (const TomlValue* const table = root.Find("clock")) {
    table->AllowOnly({"source", "tolerance_ms"});
    Optional(*table, "source", settings.clock, &TomlValue::Name<ClockSource>);
    Optional(*table, "tolerance_ms", settings.clock_tolerance, Between<milliseconds>(1, 60'000));
  }
  return settings;
}

}  // namespace fxfix
