#include "host/app/live/needed_drivers.hpp"

#include "tests/support/checks.hpp"
#include "tests/support/fake_host.hpp"

namespace fxfix::test {
namespace {

TEST(NeededDrivers, AreThoseOfThePortsOrAllWhereAnotherMayBeNeeded) {
  FakeHost fake;
  for (const auto& [address, vendor, model] : {std::tuple("0000:61:00.0", "0x1af4", "0x1041"),
                                               {"0000:62:00.0", "0x8086", "0x1889"},
                                               {"0000:63:00.0", "0x177d", "0xa063"},
                                               {"0000:64:00.0", "0x8086", "0xffff"}})
    fake.Plug({.address = address,
               .driver = "other",
               .interface = model,
               .vendor = vendor,
               .model = model});
  fake.InstallDriver("i40e", "32902, 5490");
  fake.InstallDriver("virtio", "6900, 4161");
  fake.InstallDriver("iavf", "32902, 6281");
  fake.InstallDriver("ice", "32902, 6281");
  fake.InstallDriver("cnxk", "6013, 41059");

  struct Case {
    std::vector<PortSettings> ports;
    std::vector<std::string> eal;
    std::string_view drivers;  // empty for all
  };
  const std::vector<Case> cases{
      {{{"3b:00.0"}, {"0000:3b:00.0,a=1"}}, {"--file-prefix=x"}, "net_i40e"},
      {{{"3b:00.0"}, {"61:00.0"}}, {}, "net_i40e net_virtio"},
      {{{"3b:00.0"}}, {"-a", "61:00.0"}, "net_i40e net_virtio"},
      {{{"62:00.0"}}, {}, "net_iavf net_ice"},
      {{{"net_af_packet0,iface=eth1"}}, {"--no-huge", "--no-shconf"}, "net_af_packet"},
      {{{"3b:00.0"}, {"63:00.0"}}, {}, ""},
      {{{"64:00.0"}}, {}, ""},
      {{{"3b:00.0,class=eth"}}, {}, ""},
      {{{"net_failsafe0,dev(net_tap0)"}}, {}, ""},
      {{{"net_bonding0,slave=0000:3b:00.0"}}, {}, ""},
      {{{"3b:00.0"}}, {"-d", "/opt/driver.so"}, ""},
      {{{"3b:00.0"}}, {"--vdev=net_tap0"}, ""},
      {{{"3b:00.0"}}, {"--mbuf-pool-ops-name=stack"}, ""},
      {{{"3b:00.0"}}, {"--proc-type=primary"}, ""},
  };
  for (const Case& one : cases) {
    EXPECT_EQ(Join(NeededDrivers(fake.host, {.ports = one.ports, .eal = one.eal}), " "),
              one.drivers)
        << one.ports.back().name << " " << Join(one.eal, " ");
  }
}

}  // namespace
}  // namespace fxfix::test
