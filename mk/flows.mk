.PHONY: flows

flows: python  ## Run the example flows on tables and equations, and rewrite docs/flow-results.md
	$(RUN_PYTHON) bench/flows.py
