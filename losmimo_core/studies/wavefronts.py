"""How far each approximate wavefront model is from the exact one, for a layout in free space."""

from dataclasses import dataclass

import numpy as np

from losmimo_core.advice.design import PARAXIAL_LIMIT
from losmimo_core.basics.charts import Chart, Series, Table
from losmimo_core.basics.messages import say, titled
from losmimo_core.basics.tasks import Callback, Progress, silent
from losmimo_core.basics.units import format_length
from losmimo_core.channel.gram import gram_gains, gram_matrix
from losmimo_core.channel.wavefronts import MODELS, fraunhofer_distance, model_channel, phase_error
from losmimo_core.evaluation import metrics
from losmimo_core.plan.plan import Plan
from losmimo_core.studies.suiting import require_two_flat_arrays
from losmimo_core.world.layout import Layout


@dataclass(frozen=True)
class ModelComparison:
    """`table` has a row a model. `chart` follows the phase errors as the same arrays move apart."""

    table: Table
    chart: Chart


def compare_models(plan: Plan, layout: Layout, callback: Callback = silent) -> ModelComparison:
    require_two_flat_arrays(plan, "Wavefront models")
    rows, ranks = [], {}
    for number, model in enumerate(MODELS):
        callback(Progress(0.5 * number / len(MODELS), f"The {model} model"))
        gains = gram_gains(gram_matrix(model_channel(layout, plan.wavelength, model)))
        ranks[model], error = (float(metrics.effective_rank(gains)), phase_error(layout, plan.wavelength, model))
        verdict = "yes" if error <= PARAXIAL_LIMIT else "no"
        rows.append(
            (model, ranks[model], round(ranks[model] - ranks["exact"], 9), float(np.degrees(error).round(6)), verdict)
        )
    title = say("In free space. Fraunhofer distance: {}", format_length(fraunhofer_distance(layout, plan.wavelength)))
    table = Table(title, ("Model", "Effective rank", "Rank error", "Phase error (°)", "Holds"), rows)

    factors = np.linspace(0.5, 5, 19)
    errors = []
    for number, factor in enumerate(factors):
        callback(Progress(0.5 + 0.5 * number / len(factors), "Other distances"))
        centre = layout.tx.centre + factor * (layout.rx.centre - layout.tx.centre)
        moved = Layout(layout.tx, layout.rx.moved_to(centre, layout.rx.axes), layout.method)
        errors.append([phase_error(moved, plan.wavelength, model) for model in MODELS[1:]])
    lengths = factors * layout.distance
    # Past half a turn a model is simply wrong, and larger values would hide where that begins.
    curves = [
        Series(m, lengths, np.minimum(np.degrees(e), 180))
        for m, e in zip(MODELS[1:], np.transpose(errors), strict=True)
    ]
    curves.append(Series("limit", lengths, np.full(len(lengths), np.degrees(PARAXIAL_LIMIT)), "dashed"))
    chart = Chart(
        "Phase error, cut at 180°", titled("Distance"), "Phase error (°)", curves, [(layout.distance, "this link")]
    )
    return ModelComparison(table, chart)
