# The C on its own: `make sanitize cross library fuzz`. .ci/run installs what they need.
FUZZ_SECONDS ?= 900
OTHER := $(if $(filter x86_64,$(shell uname -m)),aarch64,x86_64)
OTHER_KERNELS := $(if $(filter aarch64,$(OTHER)),neon,avx2)
LIBRARY := $(filter libhuffzip/%,$(C_FILES)) libhuffzip/Makefile
HEADERS := $(wildcard tests/c/*.h)
CHECKS := checks lz_checks avx512_stand_ins
FUZZERS := reading round-trip models
FAILING_MALLOC := -Wl,--wrap=malloc,--wrap=calloc

# The library is built once in each of these ways, by its own Makefile, in build/WAY.
STRICT := -Werror -Wframe-larger-than=16384
CC_sanitized := clang -g -O1 -Werror -DHUFFZIP_SANITIZE -fsanitize=address,undefined,fuzzer-no-link \
	-fno-sanitize-recover=all -fno-sanitize-coverage=trace-cmp
CC_cross := $(OTHER)-linux-gnu-gcc -O3 $(STRICT) -static
CC_gcc := gcc -O3 $(STRICT)
CC_clang := clang -O3 $(STRICT)
CC_wasm := clang -O2 $(STRICT) --target=wasm32-wasi
TOOLS_wasm := AR=llvm-ar PIC=
CHECK_FLAGS := -std=c11 -Wall -Wextra -Ilibhuffzip
make_library = $(MAKE) --silent -C libhuffzip BUILD=$(CURDIR)/build/$(1) CC='$(CC_$(1))' CFLAGS= \
	$(TOOLS_$(1))

.PHONY: sanitize cross fuzz $(FUZZERS:%=fuzz-%) fuzz-container fuzz-quick
.DELETE_ON_ERROR:
.SECONDARY:

build/%/libhuffzip.a: $(LIBRARY)
	+$(call make_library,$*) $(CURDIR)/$@ && touch $@

build/sanitized/%.o: tests/c/%.c $(HEADERS) build/sanitized/libhuffzip.a
	$(CC_sanitized) $(CHECK_FLAGS) -c $< -o $@

SANITIZED := $(CHECKS:%=build/sanitized/%.o) build/sanitized/libhuffzip.a

sanitize: build/sanitized/digest

build/sanitized/digest: build/sanitized/selftest.o $(SANITIZED)
	$(CC_sanitized) $(FAILING_MALLOC) $^ -o $(@D)/selftest
	$(@D)/selftest scalar avx512 > $@

# The other architecture's kernels pass, and write the same bytes as this one's.
cross: build/cross/digest build/sanitized/digest
	cmp $^

build/cross/digest: tests/c/selftest.c $(CHECKS:%=tests/c/%.c) build/cross/libhuffzip.a $(HEADERS)
	$(CC_cross) -O2 $(CHECK_FLAGS) $(FAILING_MALLOC) $(filter-out %.h,$^) -o $(@D)/selftest
	qemu-$(OTHER) -cpu max $(@D)/selftest $(OTHER_KERNELS) > $@

# A fuzzer starts from these files, and keeps the inputs that it finds in build/found.
SEEDS_reading := tests/golden/valid tests/golden/invalid
SEEDS_round-trip := corpus
SEEDS_models := corpus
FUZZ_FLAGS := -max_len=20000 -timeout=30 -artifact_prefix=build/

build/fuzz-%: tests/c/fuzz-%.c $(HEADERS) $(SANITIZED)
	$(CC_sanitized) $(CHECK_FLAGS) -fsanitize=fuzzer $(filter-out %.h,$^) -o $@

fuzz: $(FUZZERS:%=fuzz-%) fuzz-container

$(FUZZERS:%=fuzz-%): fuzz-%: build/fuzz-%
	mkdir -p build/found/$*
	$< $(FUZZ_FLAGS) -max_total_time=$(FUZZ_SECONDS) build/found/$* $(SEEDS_$*)

fuzz-quick: $(FUZZERS:%=build/fuzz-%)
	$(MAKE) $(FUZZERS:%=fuzz-%) FUZZ_SECONDS=10 FUZZ_FLAGS='$(FUZZ_FLAGS) -seed=1 -verbosity=0'

fuzz-container: build/seeds .venv/.fuzz
	$(BIN)/python tests/support/fuzzing.py -max_total_time=$(FUZZ_SECONDS) -max_len=4000 -timeout=60 \
		-artifact_prefix=build/ build/seeds

build/seeds: tests/support/fuzzing.py tests/golden/valid.json | .venv/.test
	$(BIN)/python tests/support/fuzzing.py --seeds $@ && touch $@
