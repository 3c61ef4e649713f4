# The front door. Each target installs what it lacks, and says so.

BUILD ?= build
CMAKE_OPTIONS ?=
JOBS ?= $(shell nproc)
# A unit can take 2 GB to compile, so no more run at once than there are cores.
export CMAKE_BUILD_PARALLEL_LEVEL = $(JOBS)
RUNS ?= 20000
SEED ?= 1
FUZZ_SECONDS ?= 10
QUICK = -DCMAKE_BUILD_TYPE=None -DFXFIX_UNITY_GROUPS=OFF
CHECKING = -DCMAKE_BUILD_TYPE=None -DFXFIX_RTL_FROM=$(abspath $(BUILD))

.PHONY: all configure test check demo live page bench lint format rtl sanitize threads fuzz faults \
  rtl-packages synth formal coverage netlist xclbin hil library package try-package try-parts aarch64 try-aarch64 \
  test-aarch64 try-vm clean

all: configure
	cmake --build $(BUILD) --target fxfix

configure:
	@scripts/install-packages build
	@if [ ! -f $(BUILD)/build.ninja ] || [ -n "$(strip $(CMAKE_OPTIONS))" ]; then \
	  cmake -S . -B $(BUILD) -G Ninja $(CMAKE_OPTIONS); fi

test: configure
	cmake --build $(BUILD)
	ctest --test-dir $(BUILD) --parallel $(JOBS) --output-on-failure --no-tests=error --progress

# One part's tests, unoptimised and in small units, so that an edit costs little.
check:
	@test -d "tests/$(PART)" -a -d "host/$(PART)" -a -n "$(PART)" || { echo "Give PART, one of:" $$(ls host) >&2; exit 2; }
	@$(MAKE) --no-print-directory configure BUILD=$(BUILD)-check \
	  CMAKE_OPTIONS="$(if $(wildcard $(BUILD)-check/build.ninja),,$(QUICK)) $(CMAKE_OPTIONS)"
	cmake --build $(BUILD)-check --target fxfix_$(PART)_tests
	FXFIX_FAULT_RUNS=25 $(BUILD)-check/bin/fxfix_$(PART)_tests --gtest_brief=1 $(if $(ONLY),--gtest_filter='$(ONLY)')

# It needs no simulated card, and so does not wait for one.
demo: configure
	cmake --build $(BUILD) --target fxfix_program
	@scripts/demo $(BUILD)

live: all
	@scripts/live $(BUILD)

page: all
	@scripts/install-packages page
	scripts/page $(BUILD)

bench: configure
	@scripts/install-packages bench
	cmake --build $(BUILD) --target fxfix_bench
	scripts/bench $(BUILD) $(ONLY)

lint:
	@scripts/install-packages build
	@scripts/install-packages lint
	scripts/lint $(BUILD)-lint

format:
	@scripts/install-packages lint
	git ls-files -z --cached --others --exclude-standard '*.cpp' '*.hpp' | xargs -0 clang-format -i

rtl: configure
	cmake --build $(BUILD) --target fxfix_kernel_rtl fxfix_card_rtl

sanitize: rtl
	$(MAKE) test BUILD=$(BUILD)-sanitize CMAKE_OPTIONS="$(CHECKING) -DFXFIX_SANITIZE=address,undefined"

# Only the program is rebuilt. The usual tests drive it.
threads: rtl
	cmake --build $(BUILD) --target fxfix_tests
	$(MAKE) BUILD=$(BUILD)-threads CMAKE_OPTIONS="$(CHECKING) -DFXFIX_SANITIZE=thread"
	FXFIX_PROGRAM=$(abspath $(BUILD)-threads/bin/fxfix) \
	  TSAN_OPTIONS="halt_on_error=1 suppressions=$(abspath tests/tsan.supp)" \
	  $(BUILD)/bin/fxfix_tests --gtest_filter='Program.*:TcpReplay.Mends*'

fuzz: rtl
	@scripts/install-packages clang
	scripts/fuzz $(BUILD) $(FUZZ_SECONDS) $(CHECKING)

faults: configure
	cmake --build $(BUILD) --target fxfix_faults
	scripts/faults $(BUILD) $(SEED) $(RUNS) $(JOBS) $(OFFLOAD)

# One target for both, because apt cannot run twice at once.
rtl-packages:
	@scripts/install-packages rtl

synth formal: rtl-packages
	scripts/$@ $(BUILD)/$@

coverage: rtl-packages
	$(MAKE) configure BUILD=$(BUILD)-coverage CMAKE_OPTIONS="$(QUICK) -DFXFIX_RTL_COVERAGE=ON"
	scripts/coverage $(BUILD)-coverage

netlist: all synth
	scripts/netlist $(BUILD) $(BUILD)-netlist $(JOBS)

xclbin:
	@scripts/xclbin $(BUILD)/xclbin "$(PLATFORM)" $(TARGET)

# With no XCLBIN, the card is the simulated one.
hil: configure
	cmake --build $(BUILD) --target fxfix_tests
	$(BUILD)/bin/fxfix selftest --engine xrt $(if $(XCLBIN),--xclbin $(XCLBIN)) --junit $(BUILD)/selftest.xml
	$(BUILD)/bin/fxfix selftest --engine xrt $(if $(XCLBIN),--xclbin $(XCLBIN)) --offload packets \
	  --junit $(BUILD)/selftest-packets.xml
	$(if $(XCLBIN),FXFIX_XCLBIN=$(abspath $(XCLBIN))) $(BUILD)/bin/fxfix_tests --gtest_brief=1 \
	  --gtest_filter='*/xrt:*ThroughXrt:Xrt.Allocates*:Xrt.Sends*' --gtest_output=xml:$(BUILD)/engine-tests.xml

library: configure
	cmake --build $(BUILD) --target fxfix_library

package: configure
	@scripts/install-packages package
	cmake --build $(BUILD) --target fxfix fxfix_library fxfix_manual
	cd $(BUILD) && rm -f fxfix_*.deb && cpack

try-package: package
	@scripts/install-packages try-package
	scripts/try-package $(BUILD)/fxfix_*.deb

try-vm: package
	@scripts/install-packages try-vm
	scripts/try-vm $(BUILD)/vm $(BUILD)/fxfix_*.deb $(ONLY)

try-parts: all
	scripts/try-parts $(BUILD)

# Debian's XRT for arm64 has no archives from which to make a simulated card.
aarch64:
	@scripts/install-packages aarch64
	scripts/sysroot $(BUILD)-aarch64/sysroot
	$(MAKE) package BUILD=$(BUILD)-aarch64 CMAKE_OPTIONS="--toolchain cmake/aarch64.cmake \
	  -DFXFIX_DPDK=ON -DFXFIX_XRT=ON -DFXFIX_HTTP=ON -DFXFIX_VERILATOR=OFF \
	  -DFXFIX_SYSROOT=$(abspath $(BUILD)-aarch64/sysroot) $(CMAKE_OPTIONS)"

try-aarch64: all aarch64
	scripts/try-aarch64 $(BUILD)

test-aarch64: aarch64
	$(MAKE) test BUILD=$(BUILD)-aarch64 CMAKE_OPTIONS=

clean:
	rm -rf $(BUILD) $(BUILD)-*
