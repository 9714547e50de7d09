//! The table of units.

use Dimension::*;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Dimension {
    Length,
    Time,
    Frequency,
    Angle,
    Slowness,
    Velocity,
    Resistivity,
    Conductivity,
    Density,
    Fraction,
    GammaRay,
    Voltage,
    CrossSection,
    Temperature,
    Pressure,
    Permeability,
    Impedance,
}

/// A value in the dimension's base unit is `value * scale + offset`.
pub(super) struct Unit {
    pub(super) name: &'static str,
    pub(super) dimension: Dimension,
    pub(super) scale: f64,
    pub(super) offset: f64,
    /// Other spellings, normalised and separated by spaces.
    pub(super) spellings: &'static str,
}

const fn unit(
    name: &'static str,
    dimension: Dimension,
    scale: f64,
    spellings: &'static str,
) -> Unit {
    Unit { name, dimension, scale, offset: 0.0, spellings }
}

const FOOT_M: f64 = 0.3048;
const INCH_M: f64 = 0.0254;

/// Where a spelling has two meanings, the commoner in well logs comes first.
#[rustfmt::skip]
pub(super) static UNITS: &[Unit] = &[
    unit("m", Length, 1.0, "meter meters metre metres mt mtr м метр"),
    unit("ft", Length, FOOT_M, "f feet foot '"),
    unit("ftUS", Length, 1200.0 / 3937.0, "usft ft_us"),
    unit("km", Length, 1e3, ""),
    unit("cm", Length, 1e-2, ""),
    unit("mm", Length, 1e-3, "мм"),
    unit("0.5mm", Length, 5e-4, ".5mm"),
    unit("in", Length, INCH_M, "inch inches ins \""),
    unit("0.1in", Length, INCH_M / 10.0, ".1in .1inch 0.1inch"),
    unit("s", Time, 1.0, "sec secs second seconds"),
    unit("ms", Time, 1e-3, "msec msecs millisecond milliseconds"),
    unit("0.5ms", Time, 5e-4, ".5ms"),
    unit("us", Time, 1e-6, "usec"),
    unit("min", Time, 60.0, "minute minutes"),
    unit("h", Time, 3600.0, "hr hour hours"),
    unit("Hz", Frequency, 1.0, "hertz"),
    unit("kHz", Frequency, 1e3, ""),
    unit("deg", Angle, 1.0, "dega degs degree degrees"),
    unit("rad", Angle, 180.0 / std::f64::consts::PI, "radian radians"),
    unit("us/ft", Slowness, 1e-6 / FOOT_M, "us/f usec/f usec/ft us/feet us/foot uspf usft-1 us_ft microsec/ft"),
    unit("us/m", Slowness, 1e-6, "usec/m uspm us/meter us/metre us_m microsec/m мкс/м"),
    unit("s/km", Slowness, 1e-3, ""),
    unit("m/s", Velocity, 1.0, "m/sec mps"),
    unit("km/s", Velocity, 1e3, "km/sec"),
    unit("ft/s", Velocity, FOOT_M, "f/s ft/sec f/sec fps"),
    unit("kft/s", Velocity, 1e3 * FOOT_M, "kf/s"),
    unit("ohm.m", Resistivity, 1.0, "ohmm ohm-m ohm_m ohm/m ohms ohm ohm.m2/m ohmm2/m ohm-meter ohm-metre ohm.meter омм ом.м"),
    unit("mS/m", Conductivity, 1e-3, "mmho/m mmho mmhos mmhos/m mmh/m mmo/m"),
    unit("S/m", Conductivity, 1.0, "mho/m"),
    unit("g/cm3", Density, 1e3, "g/cc g/c3 gm/cc gr/cc gm/cm3 gr/cm3 gcc g/ml г/см3"),
    unit("kg/m3", Density, 1.0, "k/m3 kgm3"),
    unit("v/v", Fraction, 1.0, "m3/m3 ft3/ft3 cfcf frac fraction dec decp decimal v/v_decimal vol/vol"),
    unit("%", Fraction, 1e-2, "pu p.u percent perc pct"),
    unit("gAPI", GammaRay, 1.0, "api api-gr apiu"),
    unit("mV", Voltage, 1e-3, "millivolt millivolts"),
    unit("V", Voltage, 1.0, "volt volts"),
    unit("b/e", CrossSection, 1.0, "b/el barn/e barns/e barns/electron"),
    unit("K", Temperature, 1.0, "degk kelvin"),
    Unit { offset: 273.15, ..unit("degC", Temperature, 1.0, "c celsius") },
    Unit { offset: 459.67 / 1.8, ..unit("degF", Temperature, 1.0 / 1.8, "f fahrenheit") },
    unit("Pa", Pressure, 1.0, ""),
    unit("kPa", Pressure, 1e3, ""),
    unit("MPa", Pressure, 1e6, ""),
    unit("GPa", Pressure, 1e9, ""),
    unit("bar", Pressure, 1e5, "bars"),
    unit("psi", Pressure, 6_894.757_293_168, "psia"),
    unit("mD", Permeability, 1e-3, "millidarcy"),
    unit("darcy", Permeability, 1.0, ""),
    unit("kg/m2/s", Impedance, 1.0, "m/s.kg/m3 m/skg/m3 kg/m3.m/s kg/m2.s kg/m2s pa.s/m mskm"),
    unit("m/s.g/cm3", Impedance, 1e3, "m/sg/cm3 m/s.g/cc m/sg/cc g/cm3.m/s g/cc.m/s kpa.s/m"),
    unit("ft/s.g/cm3", Impedance, 1e3 * FOOT_M, "ft/s.g/cc g/cc.ft/s"),
];
