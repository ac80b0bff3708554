"""Line-of-sight MIMO planning. The names in `__all__` are the public API; every submodule is private.

plan = load_plan("paper-ula")
result = evaluate(plan, design(plan))
export(result, "layout.csv")
"""

__version__ = "1.1.0"

from losmimo_core.basics.errors import Cancelled, InputError, NoDesignError, PlannerError, WriteError
from losmimo_core.editing.mounting import mount
from losmimo_core.files.acceptance import accept
from losmimo_core.files.climate import import_climate
from losmimo_core.files.export import export
from losmimo_core.files.floor_plan import drawing_layers
from losmimo_core.files.hop_list.keeping import plan_hops
from losmimo_core.files.layouts import read_layout
from losmimo_core.files.plans import examples, load_plan, save_plan
from losmimo_core.files.terrain import download_terrain
from losmimo_core.pipeline.designing import design
from losmimo_core.pipeline.evaluating import Evaluation, channel_matrix, evaluate, evaluate_positions
from losmimo_core.pipeline.file_warnings import telling_of_files
from losmimo_core.pipeline.fixes import fixes
from losmimo_core.plan.plan import Plan, make_plan
from losmimo_core.showing.drilling.holes import drilling
from losmimo_core.showing.patterns import antenna_pattern
from losmimo_core.showing.rigging.dishes import rigging
from losmimo_core.showing.terrain.profile import profile
from losmimo_core.showing.trades import side_by_side
from losmimo_core.studies.compare import compare
from losmimo_core.studies.hop.heights import heights
from losmimo_core.studies.hop.refraction import streams_over_k
from losmimo_core.studies.maps.beams import beams
from losmimo_core.studies.maps.coverage import coverage
from losmimo_core.studies.options import options
from losmimo_core.studies.orthogonality import paraxial_correlation, subarray_correlation
from losmimo_core.studies.sizing import size
from losmimo_core.studies.sweeps.run import sweep
from losmimo_core.studies.tolerance.monte_carlo import tolerance
from losmimo_core.world.layout import Layout

# What these return has no `warnings`.
beams = telling_of_files(beams)
channel_matrix = telling_of_files(channel_matrix)
coverage = telling_of_files(coverage)
profile = telling_of_files(profile)
streams_over_k = telling_of_files(streams_over_k)
sweep = telling_of_files(sweep)
tolerance = telling_of_files(tolerance)

__all__ = [
    "Cancelled",
    "Evaluation",
    "InputError",
    "Layout",
    "NoDesignError",
    "Plan",
    "PlannerError",
    "WriteError",
    "accept",
    "antenna_pattern",
    "beams",
    "channel_matrix",
    "compare",
    "coverage",
    "design",
    "download_terrain",
    "drawing_layers",
    "drilling",
    "evaluate",
    "evaluate_positions",
    "examples",
    "export",
    "fixes",
    "heights",
    "import_climate",
    "load_plan",
    "make_plan",
    "mount",
    "options",
    "paraxial_correlation",
    "plan_hops",
    "profile",
    "read_layout",
    "rigging",
    "save_plan",
    "side_by_side",
    "size",
    "streams_over_k",
    "subarray_correlation",
    "sweep",
    "tolerance",
]
