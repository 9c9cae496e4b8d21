.PHONY: mixtures

mixtures: all  ## Build eight mixtures, and print the tables of docs/mixtures.md
	$(RUN_PYTHON) bench/mixtures.py
