#include "host/app/doctor/doctor.hpp"

#include <filesystem>

#include "tests/support/checks.hpp"
#include "tests/support/json.hpp"
#include "tests/support/process.hpp"

namespace fxfix::test {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kNic = "sys/bus/pci/devices/0000:3b:00.0";
constexpr std::string_view kPages = "sys/kernel/mm/hugepages/hugepages-2048kB/free_hugepages";

// A fake host that suits its configuration, until a test breaks it.
class Doctor : public testing::Test {
 protected:
  Doctor() {
    Put(kPages, "256\n");
    Put("sys/devices/system/cpu/online", "0-7\n");
    Put("sys/devices/system/cpu/isolated", "1,3-4\n");
    Bind(kNic, "vfio-pci");
    Put("spot.csv", "pair,spot,forward_points\nEUR/USD,1.08,4\n");
    fs::permissions(Put("secret", "me\nword\n"), fs::perms::owner_all);
    Configure("source = 'dpdk'\ncore = 3\nports = [{device = '3b:00.0', address = '192.0.2.10'}]");
  }

  std::string Put(std::string_view name, std::string_view contents) const {
    fs::create_directories(fs::path(scratch.Path(name)).parent_path());
    return scratch.Write(name, contents);
  }

  void Bind(std::string_view device, const std::string& driver) const {
    Put(fmt::format("{}/vendor", device), "0x8086\n");
    fs::remove(scratch.Path(device) + "/driver");
    fs::create_symlink("../drivers/" + driver, scratch.Path(device) + "/driver");
  }

  void Configure(std::string_view capture) const {
    Put("fxfix.toml",
        fmt::format("[capture]\n{}\n[channels.314]\nincremental = ['239.255.0.1:14314']\n"
                    "tcp_replay = ['192.0.2.1:10000']\n[tcp_replay]\ncredentials = 'secret'\n"
                    "[fixing]\nspot = 'spot.csv'\n[store]\nfile = 'fxfix.db'\n[journal]\nfolder = "
                    "'journal'\n",
                    capture));
  }

  [[nodiscard]] std::string Complaints() const {
    std::string text;
    for (const Check& check : Examine(host, scratch.Path("fxfix.toml"))) {
      EXPECT_EQ(check.remedy.empty(), check.result == Check::Result::kOk) << check.name;
      if (!check.remedy.empty())
        text += fmt::format("{} {}: {}: {}\n", NameOf(check.result), check.name, check.found,
                            check.remedy);
    }
    return text;
  }

  Scratch scratch;
  Host host{scratch.Path(""), std::chrono::microseconds{20}};
};

TEST_F(Doctor, FindsNothingWrongWithAFitHost) {
  NEEDS(Feature::kDpdk);
  EXPECT_EQ(Complaints(), "");
}

TEST_F(Doctor, SaysHowToFixEachFault) {
  NEEDS(Feature::kDpdk);

  Put(kPages, "8");
  Bind(kNic, "ixgbe");
  Put("sys/devices/system/cpu/isolated", "\n");
  Put("sys/bus/pci/devices/0000:d8:00.1/vendor", "0x10ee\n");
  Put("spot.csv", "pair,spot,forward_points\nEUR/USD,108,4\n");
  fs::permissions(scratch.Path("secret"), fs::perms::all);
  host.clock_error.reset();
  const std::string complaints = Complaints();
  for (const char* expected :
       {"fail huge pages: 16 MiB are free", "vm.nr_hugepages",
        "fail port: 0000:3b:00.0 is bound to ixgbe", "--bind=vfio-pci 0000:3b:00.0",
        "warn core: core 3 is shared", "isolcpus=3", "warn clock: nothing keeps it",
        "warn card: the FPGA card at 0000:d8:00.1 has no driver",
        "fail spot: ", "warn TCP replay: anyone may read"}) {
    EXPECT_HAS(complaints, expected);
  }
}

TEST_F(Doctor, AsksOfSocketsOnlyWhatSocketsNeed) {
  Configure("source = 'sockets'\ncore = 9\nports = [{interface = 'eth1'}, {interface = 'eth2'}]");
  Put(kPages, "0");
  Put("sys/class/net/eth1/operstate", "down\n");
  Put("proc/sys/net/core/rmem_max", "212992\n");
  Put("proc/sys/net/ipv4/conf/all/rp_filter", "1\n");
  const std::string complaints = Complaints();
  for (const char* expected :
       {"fail port: eth1 is down", "fail port: there is no interface eth2", "rmem_max=8388608",
        "eth1.rp_filter=2", "fail core: there is no core 9: choose one of 0-7"}) {
    EXPECT_HAS(complaints, expected);
  }
  EXPECT_FALSE(Has(complaints, "huge pages"));
}

TEST_F(Doctor, ExitsWithOneOnlyIfACheckFails) {
  EXPECT_EQ(Fxfix({"doctor"}).status, 0);
  Configure("sorce = 'dpdk'");
  const ProcessResult ran =
      Fxfix({"doctor", "--config", scratch.Path("fxfix.toml"), "--format", "json"});
  EXPECT_EQ(ran.status, 1);
  EXPECT_HAS(JsonAt(ran.out, "/checks/0/found"), "did you mean");

  const ProcessResult no_zones =
      RunCommand({"env", "TZDIR=" + scratch.Path("none"), ProgramPath(), "doctor"});
  EXPECT_HAS(no_zones.out, "fail  time zones");
}

}  // namespace
}  // namespace fxfix::test
