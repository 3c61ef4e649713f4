#include "host/base/values/random.hpp"
#include "host/market/capture/capture_file.hpp"
#include "host/market/capture/merged_source.hpp"
#include "host/market/capture/udp.hpp"
#include "host/market/mdp/two_cores.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/scratch.hpp"

namespace fxfix::test {
namespace {

constexpr Endpoint kOurGroup{0xefff'0001, 14'314};

std::string AsText(Bytes bytes) {
  return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}

std::string Ethernet(std::string_view payload) {
  const auto bytes = std::as_bytes(std::span(payload));
  return AsText(MakeFrame(kOurGroup, {bytes.begin(), bytes.end()}));
}

std::string Words(std::initializer_list<std::uint32_t> words, bool big_endian = false) {
  std::string bytes;
  for (std::uint32_t word : words) {
    if (big_endian) word = __builtin_bswap32(word);
    bytes += AsText(std::as_bytes(std::span(&word, 1)));
  }
  return bytes;
}

std::string Pcap(const std::vector<std::string>& frames, std::uint32_t link = 1,
                 bool big_endian = false) {
  std::string file =
      Words({0xa1b2c3d4, big_endian ? 0x0002'0004U : 0x0004'0002U, 0, 0, 65'535, link}, big_endian);
  for (const std::string& frame : frames) {
    const auto size = static_cast<std::uint32_t>(frame.size());
    file += Words({0, 0, size, size}, big_endian) + frame;
  }
  return file;
}

std::string Block(std::uint32_t type, std::string body) {
  body.resize((body.size() + 3) / 4 * 4);
  const auto length = static_cast<std::uint32_t>(body.size() + 12);
  return Words({type, length}) + body + Words({length});
}

std::string Section() { return Block(0x0a0d0d0a, Words({0x1a2b3c4d, 1, ~0U, ~0U})); }
std::string Interface(std::uint32_t link) { return Block(1, Words({link, 0})); }

std::string PacketBlock(std::uint32_t interface, const std::string& frame) {
  const auto size = static_cast<std::uint32_t>(frame.size());
  return Block(6, Words({interface, 0, 0, size, size}) + frame);
}

// The UDP payloads, with "-" for a frame that has none, and then any warning.
std::string Read(const std::string& contents) {
  const Scratch scratch;
  CaptureFile file(Input(scratch.Write("capture", contents)), 0);
  std::string read;
  for (auto burst = file.NextBurst(); !burst.empty(); burst = file.NextBurst()) {
    for (const Frame& frame : burst) {
      const auto datagram = TryFindDatagram(frame);
      read += datagram ? AsText(datagram->payload) + (datagram->cut_short ? "... " : " ") : "- ";
      EXPECT_TRUE(!datagram || datagram->destination == kOurGroup);
    }
  }
  return read + file.Warning().value_or("");
}

TEST(CaptureFile, ReadsPcapInEitherByteOrder) {
  EXPECT_EQ(Read(Pcap({Ethernet("one"), Ethernet("two")})), "one two ");
  EXPECT_EQ(Read(Pcap({Ethernet("one"), Ethernet("two")}, 1, true)), "one two ");
}

TEST(CaptureFile, ReadsPcapngWithSeveralInterfacesAndSections) {
  const std::string raw = Ethernet("two").substr(14);
  EXPECT_EQ(Read(Section() + Interface(1) + Interface(101) + PacketBlock(0, Ethernet("one")) +
                 Block(5, "statistics") + PacketBlock(1, raw) + Section() + Interface(101) +
                 PacketBlock(0, raw)),
            "one two two ");
}

TEST(CaptureFile, FindsUdpUnderEveryLinkLayer) {
  using namespace std::string_literals;
  const std::string frame = Ethernet("data");
  const std::string ip = frame.substr(14);
  const std::string tag = "\x81\x00\x00\x05"s;
  EXPECT_EQ(Read(Pcap({frame.substr(0, 12) + tag + tag + frame.substr(12), frame + "trailer"})),
            "data data ");
  EXPECT_EQ(Read(Pcap({std::string(14, '\0') + "\x08\x00"s + ip}, 113)), "data ");
  EXPECT_EQ(Read(Pcap({"\x08\x00"s + std::string(18, '\0') + ip}, 276)), "data ");
}

TEST(CaptureFile, DistinguishesACutFrameAndOtherTrafficFromADatagram) {
  std::string tcp = Ethernet("data");
  tcp[23] = 6;
  std::string fragment = Ethernet("data");
  fragment[21] = 1;
  EXPECT_EQ(Read(Pcap({Ethernet("data").substr(0, 44), tcp, fragment,
                       Ethernet("data").substr(0, 30), ""})),
            "da... - - - - ");
}

TEST(CaptureFile, KeepsEveryCompleteRecordOfAFileCutAnywhere) {
  const std::string first = Ethernet("one");
  for (const auto& [head, tail] :
       {std::pair(Pcap({first}), Pcap({first}).substr(24)),
        std::pair(Section() + Interface(1) + PacketBlock(0, first), PacketBlock(0, first))}) {
    for (std::size_t length = 1; length < tail.size(); ++length) {
      const std::string read = Read(head + tail.substr(0, length));
      EXPECT_EQ(read.substr(0, 5), "one /");
      EXPECT_HAS(read, "after frame 1: the file ends inside a record");
    }
  }
}

TEST(CaptureFile, NamesThePlaceAndTheCauseOfDamage) {
  EXPECT_ERROR(Read(""), "the file is empty");
  EXPECT_ERROR(Read("time,symbol,price,size\n1,2,3,4\n"), "this is no capture");
  EXPECT_ERROR(Read(Pcap({}).substr(0, 10)), "ends inside its header");
  EXPECT_ERROR(Read(Pcap({}) + Words({0, 0, ~0U, 0})),
               "byte 24, after frame 0: the file is damaged");
  EXPECT_ERROR(Read(Section() + Words({6, 0, 0})), "a block claims 0 bytes");
  EXPECT_ERROR(Read(Section() + PacketBlock(0, Ethernet("one"))),
               "an interface that was not described");
  EXPECT_ERROR(Read(Section() + Interface(1) + Block(6, Words({0, 0, 0, 99, 99}))),
               "runs past its block");
}

TEST(CaptureFile, ReadsAFileLongerThanWhatIsReadAhead) {
  constexpr std::size_t kFrames = 15'000;
  const std::string read =
      Read(Pcap(std::vector(kFrames, Ethernet("x") + std::string(1'400, '\0'))));
  EXPECT_EQ(read.size(), 2 * kFrames);
}

// Frames of many sizes, some longer than a piece of the file, whose bytes all tell their number.
std::vector<std::string> NumberedFrames(std::uint64_t seed) {
  Random random(seed);
  std::vector<std::string> frames(6'000);
  for (std::size_t i = 0; i < frames.size(); ++i) {
    const std::size_t longest = random.OneIn(500) ? 262'144 : 400;
    frames[i].assign(random.Between<std::size_t>(1, longest), static_cast<char>(i + 1));
  }
  return frames;
}

TEST(CheckOnTwoCores, GivesEveryFrameOfSeveralFilesInOrderAndIntact) {
  const Scratch scratch;
  const std::array files{NumberedFrames(1), NumberedFrames(2), NumberedFrames(3)};
  std::vector<MergedSource::Part> parts;
  for (std::uint32_t i = 0; i < files.size(); ++i) {
    const Input input(scratch.Write(std::to_string(i), Pcap(files[i])));
    parts.push_back({[=] { return std::make_unique<CaptureFile>(input, i, ReadBy::kCaller); }});
  }
  for (const std::size_t batch_frames : {1U, 100U, 4'096U}) {
    // The first two files are interleaved, and the third follows them.
    MergedSource source(parts, [](const Frame& frame) noexcept {
      return Timestamp{Duration{frame.number + std::uint64_t{frame.file / 2} * 10'000}};
    });
    std::array<std::size_t, 3> seen{};
    std::size_t wrong = 0;
    const auto use = [&](std::span<const Frame> frames, const CheckedFrame* checked, Progress) {
      for (const Frame& frame : frames) {
        wrong += TextOf(frame.bytes) != files.at(frame.file).at(seen.at(frame.file)++) ? 1 : 0;
        wrong += checked++->check.defect != Defect::kNotUdp ? 1 : 0;
      }
    };
    CheckOnTwoCores(source, use, batch_frames);
    EXPECT_EQ(seen, (std::array<std::size_t, 3>{6'000, 6'000, 6'000}));
    EXPECT_EQ(wrong, 0U);
  }
}

TEST(CheckOnTwoCores, ThrowsWhatEitherSideThrowsAndGoesNoFurther) {
  const Scratch scratch;
  const Input input(scratch.Write("damaged", Pcap(NumberedFrames(1)) + Words({0, 0, ~0U, 0})));
  for (const std::size_t most : {500U, 9'000U}) {
    CaptureFile file(input, 0, ReadBy::kCaller);
    std::size_t seen = 0;
    const auto use = [&](std::span<const Frame> frames, const CheckedFrame*, Progress) {
      EXPECT_LE(seen, most);
      seen += frames.size();
      if (seen > most) throw Error("enough");
    };
    EXPECT_ERROR(CheckOnTwoCores(file, use, 50),
                 most == 500 ? "enough" : "after frame 6000: the file is damaged");
    EXPECT_GE(seen, std::min<std::size_t>(most, 5'800));
  }
}

}  // namespace
}  // namespace fxfix::test
