# Thin wrappers over the CMake presets. Each installs the Debian packages that it lacks.

BUILD_PACKAGES := g++ cmake ninja-build ccache libstxxl-dev libtbb-dev libhwy-dev libfmt-dev \
  libboost-program-options-dev nlohmann-json3-dev zlib1g-dev libzstd-dev libbz2-dev liblzma-dev \
  libexpat1-dev libssl-dev libnanoflann-dev
DEVELOPER_PACKAGES := catch2 libbenchmark-dev
MPI_PACKAGES := libopenmpi-dev openmpi-bin
PYTHON_PACKAGES := python3-venv python3-dev
R_PACKAGES := r-base-core r-cran-vegan
TEST_PACKAGES := metis time zstd git iproute2 $(R_PACKAGES) r-cran-reticulate
LINT_PACKAGES := git clang clang-format clang-tidy
TOOLCHAIN_PACKAGES := dpkg-dev make m4 autoconf automake libtool
VENV := build/venv
PYTHON := $(VENV)/bin/python
MANYLINUX := build/manylinux
PROCESSOR := $(shell uname -m)

# For `make paper`: quick, full or tiny. ONLY selects experiments, or benchmarks for `make bench`.
SIZE := quick
ONLY :=
# For `make bench`: the file of the political blogs, in place of a graph with similar degrees.
POLBLOGS :=
# The same for the PGP network.
PGP :=
# The same for a folder with ino_matr_f.txt, lesmis.graph and celegansneural.gml.
NETWORKS :=
# For `make likeness`: the files of any graphs, in place of generated ones.
GRAPHS :=
# For `make check`: files are linted if they differ from this commit.
SINCE = $(shell git merge-base HEAD '@{upstream}' 2>/dev/null || echo HEAD)

.PHONY: build setup developer-setup example mpi all install-python test check wheel test-wheel arm64 deb \
  bench billion likeness paper lint sanitize tsan fuzz clean

build: build/release/build.ninja
	cmake --build --preset release --target lfrgen_cli lfrgen_shared manual

setup:
	@cmake/ensure-packages $(BUILD_PACKAGES)

developer-setup: setup
	@cmake/ensure-packages $(DEVELOPER_PACKAGES)

build/release/build.ninja: | setup
	@echo "== Configuring build/release"
	@cmake --preset program --log-level=WARNING

build/%/build.ninja: | developer-setup
	cmake --preset $*

example: build/release/build.ninja
	@echo "== Building build/release/lfrgen alone; the first time takes a few minutes"
	@cmake --build --preset release --target lfrgen_cli
	@echo "== Generating configs/example.ini"
	build/release/lfrgen generate configs/example.ini --output build/example --force
	@echo "== Done. The graph, its communities and the manifest are in build/example"

# An MPI that is there already, such as a cluster's own, is taken as it is.
mpi: setup
	@command -v mpicxx >/dev/null || cmake/ensure-packages $(MPI_PACKAGES)
	cmake --preset mpi --log-level=WARNING
	cmake --build --preset release --target lfrgen_cli lfrgen_mpi

all: developer-setup
	cmake --preset release
	cmake --build --preset release

$(VENV)/ready: requirements-dev.txt
	@cmake/ensure-packages $(PYTHON_PACKAGES)
	python3 -m venv $(VENV)
	$(PYTHON) -m pip install --quiet --requirement $<
	touch $@

# With the compiler's name and the flags of the release preset, ccache has the objects already.
install-python: $(VENV)/ready | setup
	CXX=$${CXX:-c++} $(PYTHON) -m pip install --quiet --force-reinstall --no-deps --no-build-isolation \
	  --config-settings cmake.define.CMAKE_COMPILE_WARNING_AS_ERROR=$(or $(CI),OFF) \
	  --config-settings build-dir=build/python .

test: all mpi install-python
	@cmake/ensure-packages $(TEST_PACKAGES)
	cmake --build --preset release --target lfrgen-large-exchange
	ctest --preset release
	$(PYTHON) -m pytest --quiet

$(MANYLINUX)/sources/ready: packaging/fetch-sources | setup
	@cmake/ensure-packages $(TOOLCHAIN_PACKAGES)
	packaging/fetch-sources $(@D)
	touch $@

.PRECIOUS: $(MANYLINUX)/%/ready
$(MANYLINUX)/%/ready: packaging/make-toolchain packaging/toolchain.cmake \
  packaging/libraries/CMakeLists.txt $(MANYLINUX)/sources/ready
	@cmake/ensure-packages $(TOOLCHAIN_PACKAGES)
	packaging/make-toolchain $(@D) $(MANYLINUX)/sources
	touch $@

wheel: $(VENV)/ready $(MANYLINUX)/$(PROCESSOR)/ready
	rm -rf dist $(MANYLINUX)/unrepaired
	$(PYTHON) -m pip wheel --quiet --no-deps --no-build-isolation --wheel-dir $(MANYLINUX)/unrepaired \
	  --config-settings cmake.args=--toolchain=$(CURDIR)/$(MANYLINUX)/$(PROCESSOR)/toolchain.cmake \
	  --config-settings build-dir=$(MANYLINUX)/$(PROCESSOR)/wheel .
	PATH=$(CURDIR)/$(VENV)/bin:$$PATH auditwheel repair --plat manylinux_2_17_$(PROCESSOR) \
	  --wheel-dir dist $(MANYLINUX)/unrepaired/*.whl

test-wheel: wheel
	@cmake/ensure-packages git
	$(PYTHON) -m pytest --quiet --dist loadgroup tests/wheel

arm64: $(VENV)/ready $(MANYLINUX)/aarch64/ready
	@cmake/ensure-packages qemu-user
	cmake --preset arm64 --log-level=WARNING
	cmake --build --preset arm64
	tests/arm64/run

deb: build
	@cmake/ensure-packages dpkg-dev file
	cpack --config build/release/CPackConfig.cmake

bench: all mpi install-python
	@cmake/ensure-packages time git $(R_PACKAGES)
	$(PYTHON) -m experiments.bench $(if $(POLBLOGS),--polblogs $(POLBLOGS)) $(if $(PGP),--pgp $(PGP)) \
	  $(if $(NETWORKS),--networks $(NETWORKS)) $(ONLY)

likeness: all install-python
	$(PYTHON) -m experiments.likeness $(GRAPHS)

billion:
	$(MAKE) bench ONLY=billion

paper: all $(VENV)/ready
	$(PYTHON) -m experiments.paper --size $(SIZE) $(ONLY)

lint: all mpi $(VENV)/ready
	@cmake/ensure-packages $(LINT_PACKAGES)
	.ci/lint

check: all mpi install-python
	@cmake/ensure-packages $(TEST_PACKAGES) $(LINT_PACKAGES)
	ctest --preset release --exclude-regex 'property|statistical'
	$(PYTHON) -m pytest --quiet -m 'not uninstrumented' tests/test_structure.py tests/extension tests/cli
	.ci/lint $(SINCE)

sanitize: build/sanitize/build.ninja
	cmake --build --preset sanitize --target lfrgen_tests lfrgen_cli
	ctest --preset sanitize

# A suppression matches only if the earlier access is still in the history.
# The filter ~[long] leaves out the tests that take minutes under it.
TSAN_FILTER :=
TSAN_TESTS := TSAN_OPTIONS=suppressions=tests/tsan.supp:history_size=7 setarch -R build/threads/lfrgen_tests
tsan: build/threads/build.ninja
	cmake --build --preset threads --target lfrgen_tests
	$(TSAN_TESTS) '[threads]$(TSAN_FILTER)'
	$(TSAN_TESTS) '[.race]' 2>&1 | grep 'SUMMARY: ThreadSanitizer: data race .*streams_test'

FUZZ_SECONDS := 600
fuzz: | setup
	@cmake/ensure-packages clang libclang-rt-dev zstd bzip2 xz-utils
	cmake --preset fuzz
	cmake --build --preset fuzz --target lfrgen-fuzzer
	tests/fuzz/run $(FUZZ_SECONDS)

clean:
	rm -rf build dist
