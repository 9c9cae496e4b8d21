.PHONY: papers entropy flows

papers: python setup-test  ## Reproduce the papers' tables, for docs/comparison.md
	$(RUN_PYTHON) bench/papers.py

entropy: all  ## Measure the entropy spline and the networks, and rewrite docs/entropy.md
	$(RUN_PYTHON) bench/entropy.py $(BUILD)/bench/libfluidtab_bench.so

flows: python  ## Run the example flows on tables and equations, and rewrite docs/flow-results.md
	$(RUN_PYTHON) bench/flows.py
