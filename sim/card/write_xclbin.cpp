// Usage: fxfix_simulated_xclbin KERNEL_XML OUTPUT
// Writes the simulated card's xclbin: all that Vitis would put there but a bitstream.
#include <xclbin.h>

#include <cstring>
#include <vector>

#include "host/base/files/file.hpp"
#include "host/base/values/error.hpp"
#include "hw/card_layout.hpp"
#include "sim/card/device_memory.hpp"

namespace fxfix::sim {
namespace {

template <typename T>
std::string BytesOf(const T& value) {
  return {reinterpret_cast<const char*>(&value), sizeof value};
}

template <typename Letters>
void SetText(Letters& field, std::string_view text) {
  std::memcpy(field, text.data(), std::min(text.size(), sizeof field - 1));
}

std::string Banks() {
  mem_topology banks{1, {{.m_type = MEM_DDR4, .m_used = 1}}};
  banks.m_mem_data[0].m_size = DeviceMemory::kSize / 1'024;
  banks.m_mem_data[0].m_base_address = DeviceMemory::kBase;
  SetText(banks.m_mem_data[0].m_tag, "DDR[0]");
  return BytesOf(banks);
}

std::string Units() {
  ip_layout units{1, {{.m_type = IP_KERNEL}}};
  SetText(units.m_ip_data[0].m_name, fmt::format("{0}:{0}_1", card::kKernelName));
  return BytesOf(units);
}

std::string Connections() {
  return BytesOf(std::int32_t{2}) + BytesOf(connection{card::kEvents.id, 0, 0}) +
         BytesOf(connection{card::kResults.id, 0, 0});
}

// Vitis moves the ports and the arguments up into the kernel's own element.
std::string Metadata(std::string xml) {
  for (const std::string_view tag : {"<ports>", "</ports>", "<args>", "</args>"})
    xml.erase(xml.find(tag), tag.size());
  const std::size_t start = xml.find("<kernel ");
  return fmt::format(
      "<project><platform><device><core>{}</kernel></core></device></platform></project>",
      xml.substr(start, xml.find("</kernel>") - start));
}

std::string Xclbin(const std::string& kernel_xml) {
  const std::vector<std::pair<axlf_section_kind, std::string>> sections{
      {MEM_TOPOLOGY, Banks()},
      {IP_LAYOUT, Units()},
      {CONNECTIVITY, Connections()},
      {EMBEDDED_METADATA, Metadata(kernel_xml)}};
  constexpr std::size_t kTable = offsetof(axlf, m_sections);
  const std::size_t first_body = kTable + sections.size() * sizeof(axlf_section_header);
  std::string table;
  std::string bodies;
  for (const auto& [kind, body] : sections) {
    bodies.resize((bodies.size() + 7) / 8 * 8);
    table += BytesOf(axlf_section_header{kind, "", first_body + bodies.size(), body.size()});
    bodies += body;
  }

  axlf head{.m_magic = "xclbin2", .m_signature_length = -1};
  head.m_header.m_length = first_body + bodies.size();
  head.m_header.m_versionMajor = 2;
  head.m_header.m_versionMinor = 1;
  head.m_header.m_numSections = static_cast<std::uint32_t>(sections.size());
  SetText(head.m_header.m_platformVBNV, card::kSimulatedPlatform);
  SetText(head.m_header.uuid, card::kSimulatedPlatform);
  return BytesOf(head).substr(0, kTable) + table + bodies;
}

}  // namespace
}  // namespace fxfix::sim

// NOLINTNEXTLINE(bugprone-exception-escape): a failure may end this step of the build as it will
int main(int argc, char** argv) {
  if (argc != 3) return 2;
  fxfix::SaveText(argv[2], fxfix::sim::Xclbin(fxfix::InputFile(argv[1]).ReadAll(1 << 20)));
  return 0;
}
