"""[radio]."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar

from losmimo_core.basics import units
from losmimo_core.evaluation.radio.receivers import RECEIVERS
from losmimo_core.plan.fields.field import ALWAYS, IN_A_ROOM, ON_A_HOP, declare
from losmimo_core.plan.fields.kinds import Choice, Quantity, Text
from losmimo_core.plan.files.names import File
from losmimo_core.plan.sections.design import with_modem, with_power
from losmimo_core.plan.sections.quantities import (
    LOSS,
    RATE,
    WIDTH,
)

if TYPE_CHECKING:
    from losmimo_core.plan.plan import Plan


def _is_a_file(modulations: object) -> bool:
    """The generic table follows the modem's gap and its most bits; a file has its own."""
    return modulations is not None and str(modulations).lower() != "generic"


GIVEN_BY_A_SHEET = tuple(f"radio.{name}" for name in ("snr", "tx_power", "modem_gap", "max_bits", "modulations"))
_BY_A_ROW = (*GIVEN_BY_A_SHEET, "radio.data_sheet")
_DBM = Quantity(units.POWER, "-100 dBm", "100 dBm")


def _has_generic_modem(plan: "Plan", radio: "Radio") -> bool:
    return radio.bandwidth is not None and not _is_a_file(radio.modulations) and not plan.has_data_sheet


@dataclass(frozen=True)
class SheetMode:
    """A row of the radio's data sheet."""

    title: ClassVar[str] = "Data sheet"

    name: str = declare(
        Text(), "Modulation", "Such as 256-QAM.", blank="required", replaces=_BY_A_ROW, outdates=with_power
    )
    rate: float = declare(
        RATE, "Rate", "The user rate of one stream.", blank="required", outdates=with_power, unit="Mbit/s"
    )
    threshold: float = declare(
        Quantity(units.POWER, "-150 dBm", "0 dBm"),
        "Threshold",
        "The lowest received level at which it works.",
        blank="required",
        outdates=with_power,
    )
    power: float = declare(_DBM, "Power", "Of one transmitter.", blank="required", outdates=with_power)
    snr: float | None = declare(
        LOSS,
        "SNR",
        "What it needs, for the cross-polar outage.",
        blank="by its name",
        outdates=with_power,
    )


@dataclass(frozen=True)
class Radio:
    data_sheet: str | None = declare(
        File("Tables (*.csv *.txt *.tsv *.xlsx)"),
        "Data sheet",
        "A table with a row for each modulation: its name, one stream's user rate, its threshold in dBm and one "
        "transmitter's power. [[mode]] holds the same rows in the plan itself.",
        replaces=lambda entries: (*GIVEN_BY_A_SHEET, *(key for key in entries if key.startswith("mode."))),
        outdates=with_power,
    )
    snr: float = declare(
        Quantity(units.LEVEL, "-100 dB", "150 dB"),
        "Reference SNR",
        "Of one antenna pair with the whole power, in clear air. A link budget takes its place.",
        "20 dB",
        applies=lambda plan, radio: radio.tx_power is None,
        replaces=("tx_power",),
        outdates=with_power,
        essential=ALWAYS,
        idle="The total power takes its place.",
    )
    polarisation: str = declare(
        Choice(("vertical", "horizontal", "dual")),
        "Polarisation",
        "Vertical lies along each array's axis 2, and turns with it. Dual doubles the streams and shares the power. "
        "Left out, it is vertical, and isotropic antennas ignore it.",
        blank="not stated",
        essential=ALWAYS,
    )
    xpd: float | None = declare(
        LOSS,
        "Cross-polar",
        "The cross-polar discrimination of the link.",
        blank="ideal",
        applies=lambda plan, radio: radio.polarisation == "dual",
        essential=ON_A_HOP,
        idle="It needs dual polarisation.",
    )
    xpif: float | None = declare(
        LOSS,
        "Canceller's gain",
        "Of the cross-polar canceller (XPIF). With it the modes count the cross-polar outage. A data sheet's radio "
        "has 20 dB unless this is given.",
        blank="not counted",
        applies=lambda plan, radio: radio.polarisation == "dual" and plan.has_modes and plan.environment.has_climate,
        outdates=with_modem,
        idle="It needs dual polarisation, modes and a climate.",
    )
    tx_power: float | None = declare(
        _DBM,
        "Total power",
        "Of all transmit antennas together. It turns the link budget on.",
        group="budget",
        blank="off",
        applies=lambda plan, radio: not plan.has_data_sheet,
        replaces=("snr",),
        outdates=with_power,
        essential=ON_A_HOP | IN_A_ROOM,
        idle="The data sheet gives it.",
    )
    bandwidth: float | None = declare(
        WIDTH,
        "Bandwidth",
        "Sets the noise and the throughput.",
        group="budget",
        outdates=with_power,
        essential=ON_A_HOP | IN_A_ROOM,
        unit="MHz",
    )
    noise_figure: float = declare(
        LOSS,
        "Noise figure",
        "Of the receiver.",
        "0 dB",
        group="budget",
        applies=lambda plan, radio: radio.tx_power is not None and "radio.noise_figure" not in plan.derived,
        outdates=with_power,
        essential=ALWAYS,
        idle="It needs a total power.",
    )
    field_margin: float = declare(
        LOSS,
        "Field margin",
        "Held back for what the budget does not know: ageing, a wet radome, an aim that is a little off.",
        "0 dB",
        group="budget",
        applies=lambda plan, radio: radio.tx_power is not None,
        outdates=with_power,
        essential=ON_A_HOP,
        idle="It needs a data sheet or a total power.",
    )
    modem_gap: float | None = declare(
        LOSS,
        "Modem gap",
        "How far the modem stays from Shannon's limit.",
        group="budget",
        applies=_has_generic_modem,
        outdates=with_modem,
        idle="It needs a bandwidth, and no data sheet or file of modulations.",
    )
    max_bits: float | None = declare(
        Quantity(units.NUMBER, "0.1", "32"),
        "Most bits a symbol",
        "Of the highest modulation: 8 for 256-QAM.",
        group="budget",
        applies=_has_generic_modem,
        outdates=with_modem,
        idle="It needs a bandwidth, and no data sheet or file of modulations.",
    )
    modulations: str | None = declare(
        File("Tables (*.csv *.txt *.tsv *.xlsx)", ("generic",)),
        "Modulations",
        "The word generic, which heeds the gap and the most bits, or a table of the modem's own with the columns "
        "name, bits and snr_db.",
        group="budget",
        applies=lambda plan, radio: radio.bandwidth is not None and not plan.has_data_sheet,
        replaces=lambda entries: ("modem_gap", "max_bits") if _is_a_file(entries["radio.modulations"]) else (),
        outdates=with_modem,
        essential=ON_A_HOP,
        idle="It needs a bandwidth, and no data sheet.",
    )
    receiver: str = declare(
        Choice(RECEIVERS, {"zf": "zero-forcing"}),
        "Receiver",
        "How the streams are told apart, for the table of modes. Only svd needs precoding at the transmitter.",
        "zero-forcing",
        group="budget",
        applies=lambda plan, radio: plan.has_modes and plan.max_rank > 1,
        outdates=with_modem,
        idle="It needs several streams, a bandwidth, and a hop or a table of modulations.",
        words={"mmse": "Least error (MMSE)", "svd": "Precoded (SVD)"},
    )

    @property
    def ports(self) -> int:
        """How many signals each antenna carries."""
        return 2 if self.polarisation == "dual" else 1
