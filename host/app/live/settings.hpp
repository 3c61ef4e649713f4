// Reads the configuration file of a live run. fxfix.toml, beside this file, explains each key.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "host/base/tables/csv_table.hpp"
#include "host/engine/engines.hpp"
#include "host/fixing/windows/trade_ledger.hpp"
#include "host/market/mdp/arbiter.hpp"
#include "host/market/tcp_replay/tcp_replay.hpp"
#include "host/output/http/http_site.hpp"
#include "host/record/journal/options.hpp"
#include "host/rules/schedule.hpp"

namespace fxfix {

enum class SourceKind : std::uint8_t { kDpdk, kSockets };
constexpr auto NamesOf(SourceKind /*unused*/) { return NameList("dpdk", "sockets"); }

enum class ClockSource : std::uint8_t { kSystem, kExchange };
constexpr auto NamesOf(ClockSource /*unused*/) { return NameList("system", "exchange"); }

struct PortSettings {
  std::string name;  // of the DPDK device with its arguments, or of the kernel's interface
  std::uint32_t address = 0;
  std::optional<std::uint16_t> vlan;
};

struct CaptureSettings {
  static constexpr std::size_t kMaxPorts = 2;

  SourceKind source = SourceKind::kSockets;
  std::vector<PortSettings> ports;
  std::optional<int> core;
  std::vector<std::string> eal;
  std::uint16_t descriptors = 4'096;
  int buffer_bytes = 8 << 20;
  Duration idle_sleep{};
  Duration gap_hold = kDefaultGapHold;
  std::size_t held_packets = PacketPool::kDefaultCapacity;
};

struct FixingSettings {
  std::optional<std::string> spot;
  std::optional<std::string> positions;
  std::vector<std::string> definitions;
  std::vector<std::string> rules;
  std::vector<Date> closed;
  Selection selection;
  Spelling spelling;
  std::size_t kept_trades = TradeLedger::kDefaultCapacity;
};

struct PublishSettings {
  std::vector<Endpoint> udp;
  std::optional<std::string> interface;
  Duration indicative_period = std::chrono::milliseconds{250};
  Duration status_period = std::chrono::seconds{10};
};

struct Settings {
  static constexpr std::size_t kMaxChannels = 16;
  static constexpr std::size_t kMaxGroups = 6 * kMaxChannels;

  std::string name;
  EngineChoice engine;
  Duration batch_age = std::chrono::milliseconds{1};
  CaptureSettings capture;
  std::vector<Channel> channels;
  std::optional<TcpReplayOptions> tcp_replay;
  std::optional<std::string> credentials;
  FixingSettings fixing;
  PublishSettings publish;
  std::optional<std::string> store;
  std::optional<JournalOptions> journal;
  std::optional<HttpSettings> http;
  ClockSource clock = ClockSource::kSystem;
  Duration clock_tolerance = std::chrono::milliseconds{100};
};

// Throws Error, with the line and the key.
[[nodiscard]] Settings ReadSettings(const std::string& path);
[[nodiscard]] std::string_view ExampleSettings();

}  // namespace fxfix
