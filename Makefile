# The usual tasks. Each installs what it needs; plain cmake and pip work too, and install nothing.
WERROR ?= OFF
JOBS ?= $(shell nproc)

export CMAKE_GENERATOR ?= Ninja
export CMAKE_BUILD_PARALLEL_LEVEL ?= $(JOBS)

PACKAGES := scripts/packages.sh
CONFIGURE := cmake --log-level=WARNING -S . -DPRUNUS_WERROR=$(WERROR)
CTEST := ctest --output-on-failure --parallel $(JOBS) --test-dir
VENV := .venv/bin
PYTEST := $(VENV)/pytest -q
CPP_FILES = $(shell find include src python tests bench -name '*.[ch]pp')

.PHONY: demo build python test check lint tidy sanitize threads browser packaging format bench clean
.NOTPARALLEL:

demo: build
	build/prunus ratio examples/town.csv --output build/plan.csv --report build/plan.html
	@echo "The plan is in build/plan.csv. Open build/plan.html to see it on a map."

build:
	@$(PACKAGES) build
	$(CONFIGURE) -B build
	cmake --build build --target prunus_command

# Without build isolation, the build folder stays usable for the next build and for clang-tidy.
python: .venv/tools
	$(VENV)/pip install -q --no-build-isolation -C build-dir=build/python \
	  -C cmake.define.PRUNUS_WERROR=$(WERROR) ".[test]"

.venv/tools: scripts/requirements.txt
	@$(PACKAGES) python
	python3 -m venv .venv
	$(VENV)/pip install -q --upgrade pip
	$(VENV)/pip install -q -r $<
	@touch $@

test: python
	@$(PACKAGES) build test
	$(CONFIGURE) -B build -DPRUNUS_TESTS=ON
	cmake --build build --target prunus_command core_tests
	$(CTEST) build
	$(PYTEST) -n $(JOBS) -m "not browser and not packaging"

check: lint tidy sanitize threads browser packaging

lint: .venv/tools python
	$(VENV)/clang-format --dry-run --Werror $(CPP_FILES)
	$(VENV)/ruff format --check
	$(VENV)/ruff check
	$(VENV)/mypy

format: .venv/tools
	$(VENV)/clang-format -i $(CPP_FILES)
	$(VENV)/ruff format

clean:
	rm -rf build .venv
