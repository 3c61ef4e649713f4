// Usage: embed CAPTURE SPOT POSITIONS
#include <pcap/pcap.h>

#include <array>
#include <fxfix/fixer.hpp>
#include <iostream>

int main(int argc, char** argv) try {
  std::array<char, PCAP_ERRBUF_SIZE> error{"usage: embed CAPTURE SPOT POSITIONS"};
  pcap_t* const capture = argc == 4 ? pcap_open_offline(argv[1], error.data()) : nullptr;
  if (capture == nullptr) throw std::runtime_error(error.data());
  if (pcap_datalink(capture) != DLT_EN10MB) throw std::runtime_error("the capture is not Ethernet");

  fxfix::Fixer fixer({.spot = argv[2], .positions = argv[3]});
  fxfix::Fixer::Results results;
  pcap_pkthdr* header = nullptr;
  const u_char* frame = nullptr;
  for (int got = 0; (got = pcap_next_ex(capture, &header, &frame)) != PCAP_ERROR_BREAK;) {
    if (got == PCAP_ERROR) throw std::runtime_error(pcap_geterr(capture));
    if (fixer.OnFrame(std::as_bytes(std::span(frame, header->caplen)))) results = fixer.Collect();
  }
  pcap_close(capture);
  fixer.Finish();
  results = fixer.Collect();

  for (const auto& fixing : results.fixings) {
    std::cout << fixing.symbol << ' ' << fxfix::Fixer::NameOf(fixing.status) << ' '
              << (fixing.price ? fixing.price->ToString() : "-") << '\n';
  }
  for (const auto& hedge : results.hedges)
    std::cout << hedge.account << " holds " << hedge.futures << ' ' << hedge.underlying << '\n';
} catch (const std::exception& failure) {
  std::cerr << failure.what() << '\n';
  return 1;
}
