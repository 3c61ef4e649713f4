// pcap and pcapng, plain or compressed.
#include "host/market/capture/capture_file.hpp"
#include "host/market/capture/udp.hpp"
#include "tests/fuzz/as_file.hpp"

int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace fxfix;
  test::ReadAsFile(data, size, [](const std::string& path) {
    CaptureFile file(Input(path), 0);
    std::uint64_t frames = 0;
    for (auto burst = file.NextBurst(); !burst.empty(); burst = file.NextBurst()) {
      for (const Frame& frame : burst) {
        ++frames;
        FXFIX_ASSERT(frame.number == frames);
        const std::vector<std::byte> copy(frame.bytes.begin(), frame.bytes.end());
        static_cast<void>(TryFindDatagram({copy, frame.link}));
      }
    }
  });
  return 0;
}
