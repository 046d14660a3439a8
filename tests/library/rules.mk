# `make library`: libhuffzip as it is installed, and its programs under the sanitizers and as wasm32.
PROGRAMS := $(foreach way,sanitized wasm,build/$(way)/api build/$(way)/hzcat)
# With the stack first in memory, one that overflows traps. It has the linker's default size.
LINK_wasm := -Wl,--stack-first,-z,stack-size=65536

.PHONY: library

library: $(PROGRAMS) build/gcc/libhuffzip.a build/clang/libhuffzip.a build/cross/libhuffzip.a .venv/.test
	rm -rf build/installed
	+$(call make_library,gcc) install PREFIX=$(CURDIR)/build/installed
	$(BIN)/pytest --quiet tests/library/check.py

build/%/api: tests/library/api.c build/%/libhuffzip.a $(HEADERS)
	$(CC_$*) $(CHECK_FLAGS) $(LINK_$*) -DFAILING_MALLOC $(FAILING_MALLOC) $(filter-out %.h,$^) -o $@

build/%/hzcat: libhuffzip/hzcat.c build/%/libhuffzip.a
	$(CC_$*) $(CHECK_FLAGS) $(LINK_$*) $^ -o $@
