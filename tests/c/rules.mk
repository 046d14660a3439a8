# The C on its own: `make sanitize`, `make cross` and `make fuzz`. .ci/run installs what they need.
FUZZ_SECONDS ?= 900
OTHER := $(if $(filter x86_64,$(shell uname -m)),aarch64,x86_64)
OTHER_KERNELS := $(if $(filter aarch64,$(OTHER)),neon,avx2)
CHECKED := $(filter-out %/module.c %.h,$(C_FILES)) tests/c/checks.c tests/c/lz_checks.c tests/c/avx512_stand_ins.c
CHECK_NEEDS := $(C_FILES) $(wildcard tests/c/*.[ch])
CHECK_FLAGS := -std=c11 -g -Wall -Wextra -Werror -Ihuffzip/engines/c
SANITIZERS := -O2 -fsanitize=address,undefined -fno-sanitize-recover=all
FUZZ_BLOCKS := build/fuzz-blocks -max_len=40000 -timeout=20 -artifact_prefix=build/
FUZZ_MATCHES := build/fuzz-matches -max_len=8000 -timeout=20 -artifact_prefix=build/

.PHONY: sanitize cross fuzz fuzz-blocks fuzz-matches fuzz-container fuzz-quick

sanitize: build/sanitized.digest

# The other architecture's kernels pass, and write the same bytes as this one's.
cross: build/cross.digest build/sanitized.digest
	cmp $^

fuzz: fuzz-blocks fuzz-matches fuzz-container

fuzz-blocks: build/fuzz-blocks build/seeds
	$(FUZZ_BLOCKS) -max_total_time=$(FUZZ_SECONDS) build/seeds/blocks

fuzz-matches: build/fuzz-matches
	mkdir -p build/seeds/matches
	$(FUZZ_MATCHES) -max_total_time=$(FUZZ_SECONDS) build/seeds/matches

fuzz-container: build/seeds .venv/.fuzz
	$(BIN)/python tests/support/fuzzing.py -max_total_time=$(FUZZ_SECONDS) -max_len=4000 -timeout=60 \
		-artifact_prefix=build/ build/seeds/container

fuzz-quick: build/fuzz-blocks build/fuzz-matches build/seeds
	$(FUZZ_MATCHES) -seed=1 -runs=30000 -verbosity=0
	$(FUZZ_BLOCKS) -seed=1 -runs=10000 -verbosity=0 build/seeds/blocks

build/seeds: tests/support/fuzzing.py | .venv/.test
	$(BIN)/python tests/support/fuzzing.py --seeds $@ && touch $@

build/fuzz-%: $(CHECK_NEEDS)
	mkdir -p build
	clang $(CHECK_FLAGS) $(SANITIZERS) -fsanitize=fuzzer $(CHECKED) tests/c/fuzz_$*.c -o $@

build/sanitized.digest: $(CHECK_NEEDS)
	mkdir -p build
	clang $(CHECK_FLAGS) $(SANITIZERS) $(CHECKED) tests/c/selftest.c -o build/sanitized
	build/sanitized scalar avx512 > $@

build/cross.digest: $(CHECK_NEEDS)
	mkdir -p build
	$(OTHER)-linux-gnu-gcc $(CHECK_FLAGS) -O3 -static $(CHECKED) tests/c/selftest.c -o build/cross
	qemu-$(OTHER) -cpu max build/cross $(OTHER_KERNELS) > $@

.DELETE_ON_ERROR:
