# Every target sets up what it needs: Debian packages, Python packages in .venv, and a build.
# `make help` lists the targets. Those that run for long are in mk/.

PYTHON ?= python3
VENV ?= .venv
JOBS ?= $(shell getconf _NPROCESSORS_ONLN)
# One translation unit per target builds soonest from nothing. UNITY=OFF suits repeated edits.
UNITY ?= ON
WERROR ?= OFF

# NumPy's threads would only spin.
export OPENBLAS_NUM_THREADS := 1

comma := ,
BUILD := build/release
VENV_PYTHON := $(abspath $(VENV))/bin/python
RUN_PYTHON := PYTHONPATH=$(abspath $(BUILD))/python $(VENV_PYTHON)
FLUIDTAB := $(RUN_PYTHON) -m fluidtab
CONFIGURE := cmake -S . -G Ninja --log-level=WARNING -DFLUIDTAB_WERROR=$(WERROR) \
	-DCMAKE_UNITY_BUILD=$(UNITY) -DCMAKE_UNITY_BUILD_BATCH_SIZE=0
CONFIGURE_RELEASE := $(CONFIGURE) -B $(BUILD) -DFLUIDTAB_PYTHON=ON -DPython_EXECUTABLE=$(VENV_PYTHON)
CTEST := ctest --output-on-failure --no-tests=error -j $(JOBS)
# $(call configure_sanitized,folder,sanitizers). Clang, because it has libFuzzer.
configure_sanitized = $(CONFIGURE) -B $(1) -DFLUIDTAB_TESTS=ON -DFLUIDTAB_SANITIZE=$(2) \
	-DCMAKE_C_COMPILER=clang -DCMAKE_CXX_COMPILER=clang++ -DCMAKE_BUILD_TYPE=Sanitize \
	-DCMAKE_CXX_FLAGS="-O1 -g1 -D_GLIBCXX_ASSERTIONS"

C_FILES = $(shell find $(wildcard bench examples include python src tests) -type f \
	\( -name '*.[ch]' -o -name '*.[ch]pp' -o -name '*.cu' \))
TIDY_FILES ?= $(filter %.cpp,$(C_FILES))

.DEFAULT_GOAL := help
.NOTPARALLEL:
.PHONY: help demo test sanitize lint tidy format clean python all configure-all \
	setup-demo setup-test setup-lint

help:  ## List the targets
	@sed -n 's/^\([a-z-]*\):.*## /\1\t/p' $(MAKEFILE_LIST) | expand -t 12

demo: python  ## Build a CO2 table, look states up, and compare accuracy and speed with CoolProp
	$(FLUIDTAB) build CO2 -p 0.1MPa:50MPa -T 220K:1000K -o co2.ftab
	$(FLUIDTAB) eval co2.ftab p=80bar h=400kJ/kg
	$(FLUIDTAB) eval co2.ftab T=0C Q=0.5 --get p,rho,h,c,sigma
	$(FLUIDTAB) check co2.ftab
	$(FLUIDTAB) bench co2.ftab --pairs p,h --pairs rho,u --pairs p,T

test: all  ## Run the C++ tests, then the Python, command and installation tests
	$(CTEST) --test-dir $(BUILD)
	$(RUN_PYTHON) -m pytest -q

sanitize: setup-lint  ## Run the C++ tests and a short fuzz under ASan and UBSan
	$(call configure_sanitized,build/sanitize,address$(comma)undefined)
	cmake --build build/sanitize -j $(JOBS)
	$(CTEST) --test-dir build/sanitize

lint: setup-lint  ## Check the format, types and lint of all code
	@echo clang-format && clang-format --dry-run --Werror $(C_FILES)
	$(VENV_PYTHON) -m ruff format --check .
	$(VENV_PYTHON) -m ruff check .
	$(VENV_PYTHON) -m mypy
	$(VENV_PYTHON) -m mypy scripts
	@$(MAKE) --no-print-directory tidy

tidy: setup-lint configure-all  ## Run clang-tidy alone; TIDY_FILES="src/a.cpp ..." narrows it
	@echo clang-tidy && $(VENV_PYTHON) scripts/tidy.py --build $(BUILD) --jobs $(JOBS) $(TIDY_FILES)

format: setup-lint  ## Format all code
	@echo clang-format && clang-format -i $(C_FILES)
	$(VENV_PYTHON) -m ruff format .

python: setup-demo  ## Build the Python package, in build/release/python
	$(CONFIGURE_RELEASE)
	cmake --build $(BUILD) -j $(JOBS) --target fluidtab_python

all: configure-all  ## Build everything, in build/release
	cmake --build $(BUILD) -j $(JOBS)

clean:  ## Remove the builds and .venv
	rm -rf build .venv

configure-all: setup-test
	$(CONFIGURE_RELEASE) -DFLUIDTAB_TESTS=ON

# $(call install_python,name,options) runs pip only when the requirements have changed.
define install_python
	@test -x $(VENV)/bin/pip || $(PYTHON) -m venv $(VENV)
	@$(VENV_PYTHON) scripts/python_requirements.py $(2) > $(VENV)/$(1).wanted
	@cmp -s $(VENV)/$(1).wanted $(VENV)/$(1).installed || { \
		echo "Installing Python packages in $(VENV)" && \
		$(VENV_PYTHON) -m pip install -q --no-compile --disable-pip-version-check -r $(VENV)/$(1).wanted && \
		cp $(VENV)/$(1).wanted $(VENV)/$(1).installed; }
endef

setup-demo:
	@bash scripts/install-debian-packages.sh demo
	$(call install_python,required,)

setup-test:
	@bash scripts/install-debian-packages.sh demo test
	$(call install_python,extras,--extras)

setup-lint: setup-test
	@bash scripts/install-debian-packages.sh lint

include $(wildcard mk/*.mk)
