# The front door. Each target installs what it lacks, and says so.

BUILD ?= build
CMAKE_OPTIONS ?=
JOBS ?= $(shell nproc)

.PHONY: all configure test demo bench lint format sanitize clean

all: configure
	cmake --build $(BUILD) --target fxfix

configure:
	@scripts/install-packages build
	@if [ ! -f $(BUILD)/build.ninja ] || [ -n "$(CMAKE_OPTIONS)" ]; then \
	  cmake -S . -B $(BUILD) -G Ninja $(CMAKE_OPTIONS); fi

test: configure
	cmake --build $(BUILD)
	ctest --test-dir $(BUILD) --parallel $(JOBS) --output-on-failure --no-tests=error --progress

demo: all
	@scripts/demo $(BUILD)

bench: configure
	cmake --build $(BUILD) --target fxfix_bench
	$(BUILD)/bin/fxfix_bench

lint:
	@scripts/install-packages build
	@scripts/install-packages lint
	scripts/lint $(BUILD)-lint

format:
	@scripts/install-packages lint
	git ls-files -z --cached --others --exclude-standard '*.cpp' '*.hpp' | xargs -0 clang-format -i

sanitize:
	$(MAKE) test BUILD=$(BUILD)-sanitize \
	  CMAKE_OPTIONS="-DCMAKE_BUILD_TYPE=None -DCMAKE_UNITY_BUILD=ON -DFXFIX_SANITIZE=address,undefined"

clean:
	rm -rf $(BUILD) $(BUILD)-lint $(BUILD)-sanitize
