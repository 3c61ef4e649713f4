// The baseline: reads every frame of a capture with libpcap, and does nothing with it.
#include <pcap/pcap.h>

#include <array>
#include <cstdio>

int main(int argc, char** argv) {
  std::array<char, PCAP_ERRBUF_SIZE> error{"usage: pcap_loop FILE"};
  pcap_t* const capture = argc == 2 ? pcap_open_offline(argv[1], error.data()) : nullptr;
  if (capture == nullptr) {
    std::fprintf(stderr, "%s\n", error.data());
    return 1;
  }
  unsigned long long frames = 0;
  pcap_pkthdr* header = nullptr;
  const u_char* bytes = nullptr;
  while (pcap_next_ex(capture, &header, &bytes) == 1) ++frames;
  pcap_close(capture);
  std::printf("%llu\n", frames);
  return 0;
}
