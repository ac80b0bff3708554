from losmimo_core.basics.charts import aligned_text, shared_decimals


def test_a_columns_decimals_line_up():
    for column, wanted in (
        ([114.3412, 8.0, -0.51234, None], ["114.341", "8.000", "-0.512", "–"]),
        ([20.5, 63.0], ["20.5", "63.0"]),
        ([3e-9, 1.0], ["3e-09", "1"]),
    ):
        assert [aligned_text(cell, shared_decimals(column)) for cell in column] == wanted
