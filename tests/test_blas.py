import numpy as np
import pytest
import scipy.linalg  # noqa: F401  (Its BLAS has to be loaded for the limits below to reach it.)
from threadpoolctl import threadpool_info, threadpool_limits

import vine
from vine.blas import one_blas_thread
from vine.data.examples import load_example


def blas_threads():
    return {each["num_threads"] for each in threadpool_info() if each["user_api"] == "blas"}


def garch(returns, _):
    # These windows have nearly normal tails, so the likelihood is flat in ν.
    windows = [returns.iloc[first : first + 250, :5] for first in (477, 489, 501)]
    return [vine.MarginRecipe(uniforms="fitted").fit(each).uniforms for each in windows]


def kernel(_, u):
    return vine.select_vine(u.iloc[:, :4], families=["kernel"]).model.logpdf(u.iloc[:, :4])


def joint(_, u):
    return vine.fit_jointly(vine.select_vine(u, families=["student"]), u).model.logpdf(u)


@pytest.mark.parametrize("numbers", [garch, kernel, joint])
def test_the_number_of_threads_changes_no_digit(numbers, nine_uniforms):
    returns, found = load_example().returns(), []
    for threads in (1, 2):
        with threadpool_limits(threads):
            found.append(numbers(returns, nine_uniforms))
    np.testing.assert_array_equal(*found)


def test_the_limit_lasts_until_the_last_holder_leaves():
    if not blas_threads():
        pytest.skip("This BLAS does not let its threads be set.")
    first, second = one_blas_thread(), one_blas_thread()
    with threadpool_limits(2):
        first.__enter__()
        with second:
            first.__exit__(None, None, None)
            assert blas_threads() == {1}
        assert blas_threads() == {2}
