# make          builds dist/ and the native library
# make check    for the edit loop: builds what changed, and runs the tests that need no browser, sanitizer or corpus
# make test     sets up, builds, lints, type-checks and tests
# make bench    measures speed; see docs/performance.md for the peers' paths
# make size     measures sizes
# make fuzz     fuzzes every parser for FUZZ_SECONDS; needs clang's libFuzzer (libclang-rt-dev)
# make format   lays the code out as the linters want it

.DELETE_ON_ERROR:
.SECONDARY:
.PHONY: all setup wasm bundles dist native check test lint lint-c lint-js types bench size fuzz format clean

BIN := node_modules/.bin
PACKAGES := node_modules/.package-lock.json

C_SOURCES := $(filter-out wasm/pack/% wasm/small/%,$(sort $(shell find wasm -name '*.c')))
C_FILES := $(shell find wasm tests examples -name '*.[ch]' -not -path 'tests/fixtures/*' | sort)
ABI := kt_open kt_read kt_seek kt_prepare kt_send kt_feed kt_get kt_convert kt_output kt_message

# Without contraction into fused multiply-adds, every platform computes the same bits.
C_FLAGS := -std=c11 -Iwasm -ffp-contract=off -fno-math-errno -Wall -Wextra -Werror
WASM_FLAGS := -mbulk-memory -mnontrapping-fptoint -msign-ext
WASM_LINK_FLAGS := -sSTANDALONE_WASM --no-entry -sALLOW_MEMORY_GROWTH -sMALLOC=none \
  -sTOTAL_STACK=262144 -sINITIAL_MEMORY=1048576 -Wl,--export=__heap_base
SANITIZERS := -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all

all: dist native

setup:
	@scripts/setup.sh

$(PACKAGES): package-lock.json
	npm ci --ignore-scripts

# These are compiled for size in every build: they run seldom, or once for each event.
SMALL_SOURCES := wasm/soundbox/soundbox.c \
  $(wildcard wasm/*/rare/*.c wasm/*/*/rare/*.c) wasm/core/seamless.c wasm/opl2/ready.c \
  $(patsubst %,wasm/song/%.c,cursor kit part place reading recordings song survey timeline) \
  $(patsubst %,wasm/zzfx/%.c,effect instrument patch sound) \
  $(patsubst %,wasm/opl2/%.c,instrument voice dro imf opl3 tags) \
  $(patsubst %,wasm/synthdef/%.c,effect file graph info instrument patch player table) \
  $(patsubst %,wasm/core/%.c,loader memo reader text) wasm/jagex/file.c wasm/song/fader.c \
  $(filter-out %/perform.c %/graph.c,$(wildcard wasm/retro/*.c)) \
  wasm/sonant/reader.c wasm/sonant/sonant.c

# These unroll only the loops that they ask to: the rest gain nothing from it but size.
ROLLED_SOURCES := $(wildcard wasm/synthdef/*.c wasm/synthdef/ugens/*.c wasm/opl2/*.c) \
  wasm/core/resampler.c wasm/jagex/sampler.c wasm/jagex/instrument.c

# $(call wasm_build,NAME,SOURCES,FLAGS,EXPORTS) has the rules for build/NAME.wasm.
define wasm_build
build/$1/%.o: wasm/%.c Makefile
	@mkdir -p $$(@D)
	@echo "emcc $1: $$<"
	@emcc $$(C_FLAGS) $$(WASM_FLAGS) $3 $$(if $$(filter $$(SMALL_SOURCES),$$<),-Oz) \
	  $$(if $$(filter $$(ROLLED_SOURCES),$$<),-fno-unroll-loops) -MMD -MP -c $$< -o $$@
build/$1.wasm: $(2:wasm/%.c=build/$1/%.o)
	@echo "emcc $$@"
	@emcc $$(WASM_FLAGS) $3 $$(WASM_LINK_FLAGS) $(4:%=-Wl,--export=%) $$^ -o $$@
endef

SONANT_SOURCES := $(wildcard wasm/*.c wasm/core/*.c wasm/small/*.c wasm/sonant/*.c) \
  $(patsubst %,wasm/song/%.c,sequencer song track)
SONANT_ABI := $(filter-out kt_convert kt_output kt_feed,$(ABI))
$(eval $(call wasm_build,full,$(C_SOURCES) wasm/pack/core.c,-O3 -msimd128,$(ABI) kt_pack_play))
$(eval $(call wasm_build,scalar,$(C_SOURCES),-O3,$(ABI)))
$(eval $(call wasm_build,sonant,$(sort $(SONANT_SOURCES)),-Oz -flto -msimd128 -DKT_SONANT_ONLY,$(SONANT_ABI)))
$(eval $(call wasm_build,pack-sonant,wasm/core/maths.c wasm/pack/sonant.c,-Os -flto -msimd128,kt_pack_play))

build/embedded/%.js: build/%.wasm scripts/embed.js | $(PACKAGES)
	@node scripts/embed.js $< $@

build/embedded/version.js: package.json
	@mkdir -p $(@D)
	@node -p '`export const version = "$${require("./$<").version}";`' > $@

build/embedded/worklet.js: $(wildcard js/player/*.js js/core/*.js js/base/*.js) scripts/embed-worklet.js scripts/shared-classes.js | $(PACKAGES)
	@node scripts/embed-worklet.js

build/embedded/examples.js: $(wildcard examples/songs examples/songs/* examples/synthdef/*) scripts/embed-examples.js
	@node scripts/embed-examples.js

wasm: build/embedded/examples.js
wasm: build/embedded/worklet.js build/embedded/full.js build/embedded/sonant.js build/embedded/version.js
wasm: build/embedded/pack-sonant.js

bundles: wasm build/include/kilotone.h $(PACKAGES)
	node scripts/bundle.js
	cp build/include/kilotone.h dist/

dist: bundles
	rm -rf build/types
	$(BIN)/tsc -p scripts/tsconfig.types.json
	cp -R build/types/js dist/types
	node scripts/finish-types.js
	cd examples/game && node ../../dist/cli.js pack ../songs/lamplight-waltz.json jump.json \
	  ../jagex/coin.json ../opl2/snare.json --stream --name sound -o sound.js

build/include/kilotone.h: $(filter wasm/%,$(C_FILES)) scripts/single-header.js package.json LICENSE
	@node scripts/single-header.js $@ $(C_SOURCES)

build/libkilotone.a: build/include/kilotone.h
	$(CC) $(C_FLAGS) -O3 -fPIC -DKILOTONE_IMPLEMENTATION -x c -c $< -o build/kilotone.o
	$(AR) rcs $@ build/kilotone.o

native: build/libkilotone.a

build/sanitized/%.o: %.c Makefile
	@mkdir -p $(@D)
	@echo "cc sanitized: $<"
	@$(CC) $(C_FLAGS) $(SANITIZERS) -O1 -g -MMD -MP -c $< -o $@

build/sanitized/render: $(C_SOURCES:%.c=build/sanitized/%.o) build/sanitized/tests/native/render.o
	@$(CC) $(SANITIZERS) $^ -lm -o $@

FUZZ_SECONDS := 600
FUZZ_TARGETS := song soundbox jagex opl2 retro synthdef zzfx js midi

build/fuzz/%.o: %.c Makefile
	@mkdir -p $(@D)
	@echo "clang fuzz: $<"
	@clang $(C_FLAGS) $(SANITIZERS) -fsanitize=fuzzer-no-link -fno-sanitize-coverage=trace-cmp \
	  -DKT_FENCE_MEMORY -O1 -g -MMD -MP -c $< -o $@

build/fuzz/target: $(C_SOURCES:%.c=build/fuzz/%.o) build/fuzz/tests/fuzz/target.o
	@clang $(SANITIZERS) -fsanitize=fuzzer $^ -lm -o $@

fuzz: $(FUZZ_TARGETS:%=fuzz-%)

fuzz-%: wasm build/fuzz/target
	node tests/fuzz/run.js $* $(FUZZ_SECONDS)

build/tidy/%.ok: %.c .clang-tidy
	@mkdir -p $(@D)
	@$(CC) $(C_FLAGS) -MM -MP -MT $@ $< -MF $@.d
	@clang-tidy --quiet $< -- $(C_FLAGS) 2> $@ || { cat $@; false; }

# These include the single header and an exported song.
WITH_EXPORT := build/tidy/examples/c/wav.ok build/tidy/tests/native/floats.ok
build/include/song.h: examples/songs/first-light.json | wasm
	@mkdir -p $(@D)
	@node js/cli/main.js convert $< -o $@
$(WITH_EXPORT): private C_FLAGS := -Ibuild/include $(C_FLAGS)
$(WITH_EXPORT): build/include/kilotone.h build/include/song.h

lint-c: $(patsubst %.c,build/tidy/%.ok,$(filter %.c,$(C_FILES)))
	@clang-format --dry-run --Werror $(C_FILES)

lint-js: $(PACKAGES)
	$(BIN)/biome ci --error-on-warnings

lint: lint-c lint-js

types: wasm $(PACKAGES)
	$(BIN)/tsc

# Those that need a browser, or build or install something of their own, are left to `make test`.
TESTS = $(sort $(shell find tests -name '*.test.js'))
SLOW_TESTS = $(shell grep -lE "support/(browser|tracker|scsynth)\.js|'\./(page|offline)\.js'" $(TESTS)) \
  tests/cli/% tests/native/% tests/pack/% tests/docs.test.js tests/package.test.js

build/plain/%.o: %.c Makefile
	@mkdir -p $(@D)
	@echo "cc plain: $<"
	@$(CC) $(C_FLAGS) -O1 -MMD -MP -c $< -o $@

build/plain/render: $(C_SOURCES:%.c=build/plain/%.o) build/plain/tests/native/render.o
	@$(CC) $^ -lm -o $@

check:
	@$(MAKE) -s -j$$(getconf _NPROCESSORS_ONLN) bundles build/plain/render
	CORPUS=build/no-corpus NATIVE_BUILD=plain \
	  node --test --test-reporter=dot --test-concurrency=$$(getconf _NPROCESSORS_ONLN) $(filter-out $(SLOW_TESTS),$(TESTS))

test: setup
	$(MAKE) -j$$(getconf _NPROCESSORS_ONLN) dist native build/sanitized/render lint types
	node --test --test-reporter=spec $(TESTS)

bench: bundles native build/scalar.wasm
	node scripts/measure.js bench $(ONLY)

size: bundles native
	node scripts/measure.js size $(ONLY)

format: $(PACKAGES)
	clang-format -i $(C_FILES)
	$(BIN)/biome check --write

clean:
	rm -rf build

-include $(shell find build -name '*.d' 2> /dev/null)
