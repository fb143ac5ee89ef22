PYTHON ?= python3
HOME_ASSISTANT_PYTHON ?= 3.13
VENV := .venv
BIN := $(VENV)/bin
WITH_CLICK := $(VENV)/click-installed
INSTALLED := $(VENV)/installed
TEST_TOOLS := $(VENV)/test-tools-installed
STUBS := $(VENV)/stubs
STUBS_VERSION := 1.28.*
# Older compilers, whose viper code the tests run beside that of the newest.
MPY_CROSS_VERSIONS := 1.25.0 1.26.0 1.27.0 1.28.0
# The simulator imports the firmware afresh at every boot, which is slow without cached bytecode.
unexport PYTHONDONTWRITEBYTECODE
PYTEST := $(BIN)/pytest --numprocesses auto --dist worksteal
MEASURE := $(BIN)/python -m seebeck_tools.measure
CAMPAIGN := PYTHONPATH=host_tests $(BIN)/python -m campaigns

.PHONY: demo test test-slow lint types flash bench coverage mutation fuzz soak command-soak \
  campaign healthy-campaign outages home-assistant installs accuracy clean

# It runs from the checkout, as it needs only one of the packages.
demo: $(WITH_CLICK)
	@PYTHONPATH=firmware:tools $(BIN)/python -m seebeck_tools simulate --board pico-ads1220 --demo

test: lint types
	$(PYTEST) -m "not slow"

test-slow: $(TEST_TOOLS)
	$(PYTEST) -m slow

lint: $(TEST_TOOLS)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .

types: $(TEST_TOOLS)
	$(BIN)/mypy
	for port in rp2 esp32; do \
	  MYPYPATH=$(STUBS)/$$port $(BIN)/mypy --config-file firmware/mypy.ini \
	    --custom-typeshed-dir $(STUBS)/$$port --cache-dir .mypy_cache/$$port || exit 1; \
	done

flash: $(INSTALLED)
	@test -n "$(BOARD)" || { echo "Name a board: make flash BOARD=pico-ads1220" >&2; exit 2; }
	@$(BIN)/seebeck flash --board "$(BOARD)" $(if $(PORT),--port "$(PORT)")

# A missed target fails the whole, but only once every figure has been measured.
bench: $(TEST_TOOLS)
	$(BIN)/pip install --quiet --editable '.[bench]'
	$(MEASURE).speed docs/accuracy-and-speed.md $(if $(PORT),--port "$(PORT)") || missed=1; \
	$(if $(PORT),,$(MEASURE).host docs/accuracy-and-speed.md || missed=1;) \
	$(if $(PORT),,$(MEASURE).capture docs/capture.md || missed=1;) \
	$(if $(PORT),,$(CAMPAIGN).pico_w --measure docs/network.md || missed=1;) \
	test -z "$$missed"

coverage: $(TEST_TOOLS)
	$(PYTEST) --ignore host_tests/emulator --cov --cov-report term-missing:skip-covered

mutation: $(TEST_TOOLS)
	$(CAMPAIGN).mutation

fuzz: $(TEST_TOOLS)
	$(CAMPAIGN).fuzzing

soak: $(TEST_TOOLS)
	$(CAMPAIGN).soak 30

command-soak: $(TEST_TOOLS)
	$(CAMPAIGN).command_soak 100000

campaign: $(TEST_TOOLS)
	$(CAMPAIGN).fault_campaign 1000000

healthy-campaign: $(TEST_TOOLS)
	$(CAMPAIGN).healthy_campaign 1000000

outages: $(TEST_TOOLS)
	$(CAMPAIGN).outages 7

# It takes 500 MB and a newer Python, so it has an environment of its own.
home-assistant: $(TEST_TOOLS)
	$(BIN)/uv venv --quiet --allow-existing --python $(HOME_ASSISTANT_PYTHON) $(VENV)/home-assistant
	$(BIN)/uv pip install --quiet --python $(VENV)/home-assistant homeassistant
	$(CAMPAIGN).home_assistant $(VENV)/home-assistant/bin/python

installs: $(TEST_TOOLS)
	$(CAMPAIGN).installs

accuracy: $(INSTALLED)
	$(BIN)/python -m seebeck_tools.measure.accuracy docs

clean:
	rm -rf $(VENV) .mypy_cache .pytest_cache .ruff_cache .coverage build dist

$(WITH_CLICK):
	$(PYTHON) -m venv $(VENV)
	$(BIN)/pip install --quiet --disable-pip-version-check 'click>=8.2'
	@touch $@

$(INSTALLED): $(WITH_CLICK) pyproject.toml
	$(BIN)/pip install --quiet --editable .
	@touch $@

# The stubs of the two ports share module names, so each gets a folder of its own.
$(TEST_TOOLS): $(INSTALLED) Makefile
	$(BIN)/pip install --quiet --editable '.[test]'
	@# Their bus modules need a C compiler and Linux, and the tests stand in for those anyway.
	$(BIN)/pip install --quiet --no-deps ads1118 mcp342x
	for port in rp2 esp32; do \
	  $(BIN)/pip install --quiet --upgrade --target $(STUBS)/$$port \
	    "micropython-$$port-stubs==$(STUBS_VERSION)" || exit 1; \
	done
	@# Not every computer has a build of each. A test that lacks one skips, and names it.
	for version in $(MPY_CROSS_VERSIONS); do \
	  $(BIN)/pip install --quiet --upgrade --no-deps --target $(VENV)/mpy-cross/$$version \
	    "mpy-cross==$$version.*" || echo "mpy-cross $$version is not installed." >&2; \
	done
	$(BIN)/python host_tests/support/recompile_emulator.py
	@touch $@
