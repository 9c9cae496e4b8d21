import warnings

import pytest

import fluidtab


@pytest.fixture(scope="session")
def natively_accurate():
    """fluidtab.build(), held to its limits by the pairs that are fitted to the source directly.

    The other pairs are inversions of these, and say nothing more about the source.
    """

    def build(fluid, **request):
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", fluidtab.AccuracyWarning)
            table = fluidtab.build(fluid, **request)
        native = [m for m in table.info.accuracy.worst if m.pair in table.info.native_pairs]
        assert native
        assert not [m for m in native if m.missed]
        return table

    return build
