.PHONY: bench sweep

bench: all  ## Time look-ups and builds beside CoolProp, and rewrite the docs' figures
	$(RUN_PYTHON) bench/look_up.py $(BUILD)/bench/libfluidtab_bench.so build/bench-tables
	$(RUN_PYTHON) bench/second_derivatives.py build/bench-tables

sweep: python  ## Build and check every CoolProp fluid, and rewrite docs/fluids.md
	$(RUN_PYTHON) bench/sweep.py build/sweep
