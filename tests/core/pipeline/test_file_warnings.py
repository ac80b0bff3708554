import pickle

import losmimo_core as lm


def test_functions_that_tell_of_doubts_can_be_pickled():
    for function in (lm.beams, lm.channel_matrix, lm.coverage, lm.profile, lm.streams_over_k, lm.sweep, lm.tolerance):
        assert pickle.loads(pickle.dumps(function)) is function
