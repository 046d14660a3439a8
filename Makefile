PYTHON ?= python3
BIN := .venv/bin
C_FILES := $(sort $(shell find libhuffzip huffzip/engines -name '*.[ch]'))
INSTALL := HUFFZIP_REQUIRE_NATIVE=1 $(BIN)/pip install --quiet --editable

.PHONY: demo test lint bench picture windows

demo: .venv/.product
	mkdir -p build
	$(BIN)/huffzip compress -f corpus/prose.txt -o build/prose.txt.hz
	$(BIN)/huffzip decompress -f build/prose.txt.hz
	cmp corpus/prose.txt build/prose.txt && echo "The round trip is exact."
	$(BIN)/huffzip stats corpus/prose.txt

test: .venv/.test
	$(BIN)/pytest --numprocesses auto --quiet

lint: .venv/.test .venv/.lint
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/clang-format --dry-run --Werror $(C_FILES) tests/*/*.[ch] benchmarks/*.c

bench: .venv/.bench
	$(BIN)/python -m benchmarks.report

windows:
	bash .ci/windows

picture: .venv/.product
	$(BIN)/python docs/export_stats.py

$(BIN)/pip:
	$(PYTHON) -m venv .venv

.venv/.product: pyproject.toml setup.py $(C_FILES) | $(BIN)/pip
	$(BIN)/pip install --quiet --editable . && touch $@

.venv/.%: pyproject.toml setup.py $(C_FILES) | $(BIN)/pip
	$(INSTALL) '.[$*]' && touch $@ .venv/.product

include tests/c/rules.mk tests/library/rules.mk
