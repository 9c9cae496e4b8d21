.PHONY: papers

papers: python setup-test  ## Reproduce the papers' tables, for docs/comparison.md
	$(RUN_PYTHON) bench/papers.py
