FUZZ_SECONDS ?= 60
FUZZERS ?= $(basename $(notdir $(wildcard tests/fuzz/*.cpp)))

.PHONY: fuzz tsan

fuzz: setup-lint  ## Fuzz each parser for FUZZ_SECONDS; FUZZERS=table_file picks one
	$(call configure_sanitized,build/fuzz,address$(comma)undefined$(comma)fuzzer-no-link) \
		-DFLUIDTAB_FUZZ_SECONDS=$(FUZZ_SECONDS)
	cmake --build build/fuzz -j $(JOBS) --target $(FUZZERS:%=run_fuzz_%)

tsan: setup-lint  ## Run concurrent look-ups and the parallel build under ThreadSanitizer
	$(call configure_sanitized,build/tsan,thread)
	cmake --build build/tsan -j $(JOBS) --target test_fit
	TSAN_OPTIONS=halt_on_error=1 build/tsan/tests/test_fit --gtest_filter='Threads.*'
