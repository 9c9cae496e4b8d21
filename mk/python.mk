.PHONY: test-pip test-fluids bench-python

test-pip: setup-demo  ## Install from the checkout, a wheel and a git URL, and use each elsewhere
	PYTHON=$(PYTHON) bash tests/python/install_routes.sh

test-fluids: python setup-test  ## Test the accuracy promise on six more fluids
	$(RUN_PYTHON) -m pytest -q -m slow tests/python

bench-python: python  ## Time PropsSI and AbstractState beside CoolProp's
	$(RUN_PYTHON) bench/python_calls.py
