import math

import pint
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tribodyn import InputError
from tribodyn.base import units as u
from tribodyn.base.variables import SHOWN, VARIABLES, to_shown
from tribodyn.base.variables.checks import CHECKED
from tribodyn.io.display import shown_value
from tribodyn.io.recordings.quantities import in_si


@pytest.mark.parametrize(
    "text, kind, value",
    [
        ("12,7 mm", u.LENGTH, 0.0127), ("5 µm", u.LENGTH, 5e-6), ("5μm", u.LENGTH, 5e-6),
        ("−5 um", u.LENGTH, -5e-6),
        ("0.5 in", u.LENGTH, 0.0127), ("2 inches", u.LENGTH, 0.0508), ("2 mil", u.LENGTH, 5.08e-5),
        ("12.7 MM", u.LENGTH, 0.0127), ("1 ft", u.LENGTH, 0.3048), ("1 500 N", u.FORCE, 1500),
        ("1,500.5 N", u.FORCE, 1500.5), ("1.500,5 N", u.FORCE, 1500.5), ("0,125 kN", u.FORCE, 125),
        ("100 lbf", u.FORCE, 444.822162), ("50 Kg", u.MASS, 50), ("40 °C", u.TEMPERATURE, 313.15),
        ("104 °F", u.TEMPERATURE, 313.15), ("9 degF", u.TEMPERATURE_STEP, 5),
        ("49.9 mPa·s", u.VISCOSITY, 0.0499),
        ("49.9 mPas", u.VISCOSITY, 0.0499), ("49.9 cP", u.VISCOSITY, 0.0499),
        ("68 cSt", u.KINEMATIC_VISCOSITY, 68e-6),
        ("68 mm²/s", u.KINEMATIC_VISCOSITY, 68e-6), ("210000 N/mm2", u.MODULUS, 210e9),
        ("2 Mpa", u.STRESS, 2e6),
        ("3000 RPM", u.ROTATION, 100 * math.pi), ("3000 r/min", u.ROTATION, 100 * math.pi),
        ("3000 min-1", u.ROTATION, 100 * math.pi), ("3000 1/min", u.ROTATION, 100 * math.pi),
        ("50 Hz", u.ROTATION, 100 * math.pi), ("209 rad/s", u.ROTATION, 209), ("600 rpm", u.FREQUENCY, 10),
        ("0.14 W/(m·K)", u.CONDUCTIVITY, 0.14), ("13.9 GPa^-1", u.PER_PRESSURE, 13.9e-9),
        ("90°", u.ANGLE, math.pi / 2),
        ("100 g mm", u.UNBALANCE, 1e-4), ("2 Ns/mm", u.DAMPING, 2000),
    ],
)  # fmt: skip
def test_quantities_as_people_type_them(text, kind, value):
    assert u.parse_quantity(text, kind) == pytest.approx(value)


@pytest.mark.parametrize(
    "text, words",
    [
        ("1,500 N", "ambiguous"),
        ("9**9**9 N", "not a unit"),
        ("5", "add the unit"),
        ("5 kg", "not a unit of force"),
        ("5 lb", "lbf"),
        ("1e999 N", "too large"),
        ("nan N", "write a number"),
        ("5 blorp", "not a known unit"),
        ("1,2,3 N", "not a number"),
        ("__import__('os') N", "write a number"),
    ],
)
def test_refusals(text, words):
    with pytest.raises(InputError, match=words):
        u.parse_quantity(text, u.FORCE)


def test_the_table_of_names_agrees_with_pint():
    registry = pint.UnitRegistry()
    for name in set(u._spellings().values()):
        size = u._in_base_units(name)[0]
        spelt = {"mil": "thou", "degC": "delta_degC", "degF": "delta_degF"}.get(name, name)
        spelt = {"million": "1 / ppm", "ips": "inch / s"}.get(name, spelt)
        assert registry.Quantity(1, spelt).to_base_units().magnitude == pytest.approx(size, rel=1e-12), name


@pytest.mark.parametrize(
    "value, unit, shown",
    [(313.15, "°C", 40), (0.25, "%", 25), (2e6, "million", 2), (3e-11, "pF", 30), (5e8, "N/µm", 500),
     (math.pi, "rpm", 30), (68e-6, "mm²/s", 68), (0.05, "mPa s", 50), (1e4, "h", 1e4)],
)  # fmt: skip
def test_values_are_shown_in_everyday_units(value, unit, shown):
    assert to_shown(value, unit) == pytest.approx(shown)
    assert all(u.scale(each)[0] != 1 for each in SHOWN - {"°C", "m/s²"})


@pytest.mark.parametrize(
    "si, unit", sorted({(si, unit) for si, _, unit in (*VARIABLES.values(), *CHECKED.values())})
)
def test_what_is_shown_reads_back_as_the_stored_value(si, unit):
    kind = u.TEMPERATURE if unit == "°C" else u.Kind("quantity", si, f"1 {si}")
    if si != "1":
        read = u.parse_quantity(f"{shown_value(300.0, unit)} {unit}", kind) / (3600 if si == "h" else 1)
    else:
        read = float(shown_value(300.0, unit)) * (u.scale(unit)[0] if unit != "1" else 1)
    assert read == pytest.approx(300.0, rel=5e-4)  # Four digits are shown.


@pytest.mark.parametrize("kind", [each for each in vars(u).values() if isinstance(each, u.Kind)][1:])
def test_a_key_is_shown_as_it_would_be_typed(kind):
    for unit in (kind.si, *{u.everyday_unit(kind)} & SHOWN):
        assert u.parse_quantity(f"{to_shown(300.0, unit)} {unit}", kind) == pytest.approx(300.0)


@pytest.mark.parametrize(
    "unit, size, si",
    [("g", 9.80665, "m/s^2"), ("G's rms", 9.80665, "m/s^2"), ("mg", 9.80665e-3, "m/s^2"),
     ("IPS pk", 0.0254, "m/s"), ("Volts", 1, "V"), ("mv", 1e-3, "V"), ("counts", 1, "1"), ("mV/g", 1, "1")],
)  # fmt: skip
def test_the_units_of_sensors(unit, size, si):
    assert in_si(unit) == (pytest.approx(size), si)


@given(
    st.floats(-1e12, 1e12),
    st.sampled_from([u.LENGTH, u.ROTATION, u.TEMPERATURE, u.PER_PRESSURE, u.UNBALANCE]),
)
def test_what_is_written_reads_back_exactly(value, kind):
    assert u.parse_quantity(u.format_quantity(value, kind), kind) == value


@given(st.text("0123456789.,eE-+ */^()mNkg°µ", max_size=14))
def test_any_text_is_a_number_or_a_clear_error(text):
    try:
        assert math.isfinite(u.parse_quantity(text, u.LENGTH))
    except InputError as error:
        assert str(error)
