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
    TemperatureGradient,
    CountRate,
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
    unit("m", Length, 1.0, "meter meters metre metres mt mtr mtrs м метр метер"),
    unit("ft", Length, FOOT_M, "f feet foot fts '"),
    unit("ftUS", Length, 1200.0 / 3937.0, "usft ft_us"),
    unit("km", Length, 1e3, ""),
    unit("cm", Length, 1e-2, "centimeter centimeters centimetre centimetres см"),
    unit("mm", Length, 1e-3, "millimeter millimeters millimetre millimetres мм"),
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
    unit("us/ft", Slowness, 1e-6 / FOOT_M, "us/f usec/f usec/ft us/feet us/foot uspf usft-1 us_ft microsec/ft usf usecft usec/foot usec/feet usec_ft us.ft-1 us-ft uspft usperft microsec/f microseconds/ft microseconds/foot mics/ft"),
    unit("us/m", Slowness, 1e-6, "usec/m uspm us/meter us/metre us_m microsec/m usec/meter usec/metre usec_m us.m-1 usm-1 usperm microseconds/m us/м мкс/м"),
    unit("s/km", Slowness, 1e-3, ""),
    unit("m/s", Velocity, 1.0, "m/sec mps m.s-1 ms-1 m_s meters/sec metres/sec м/с"),
    unit("km/s", Velocity, 1e3, "km/sec km.s-1 km_s км/с"),
    unit("ft/s", Velocity, FOOT_M, "f/s ft/sec f/sec fps feet/s feet/sec ft_s"),
    unit("kft/s", Velocity, 1e3 * FOOT_M, "kf/s kft/sec"),
    unit("ohm.m", Resistivity, 1.0, "ohmm ohm-m ohm_m ohm/m ohms ohm ohm.m2/m ohmm2/m ohm-meter ohm-metre ohm.meter ohm- ohm-m2/m ohmmeter ohmmeters ohm-meters ohm-metres ohms-m ohms.m ohmsm ohms/m ohm-mt ohmmt ohm-mtr омм ом.м"),
    unit("mS/m", Conductivity, 1e-3, "mmho/m mmho mmhos mmhos/m mmh/m mmo/m mmho-m mmhom mmo mmh millimho/m millimhos/m msiemens/m мсм/м"),
    unit("S/m", Conductivity, 1.0, "mho/m mhos/m siemens/m"),
    unit("ms/m", Slowness, 1e-3, "msec/m"),
    unit("ms/ft", Slowness, 1e-3 / FOOT_M, "ms/f msec/ft msec/f"),
    unit("s/m", Slowness, 1.0, "sec/m"),
    unit("g/cm3", Density, 1e3, "g/cc g/c3 gm/cc gr/cc gm/cm3 gr/cm3 gcc g/ml gm/c gm/c3 g/c g/cm gr/c3 grm/cc gms/cc gram/cc grams/cc gmcc gcm3 gc3 g_cc g_cm3 g.cm-3 gcm-3 г/см3"),
    unit("kg/m3", Density, 1.0, "k/m3 kgm3 k/m kg_m3 kg.m-3 kgm-3 kg/cum кг/м3"),
    unit("v/v", Fraction, 1.0, "m3/m3 ft3/ft3 cfcf frac fraction dec decp decimal v/v_decimal vol/vol fract frc fractional m3m3 m3_m3 vv v_v cf/cf f3/f3 cc/cc cm3/cm3 dec_frac decfrac д.ед"),
    unit("%", Fraction, 1e-2, "pu p.u percent perc pct percnt prcnt pcnt percentage %pu pu% %v/v vol% %vol wt% %wt \
        lpu %lim %lime %ls pu_ls pu-ls puls spu %san %sand %ss pu_ss pu-ss puss dpu %dol %dolo pu_dol pu-dol"),
    unit("ppm", Fraction, 1e-6, "mg/kg ug/g"),
    unit("gAPI", GammaRay, 1.0, "api api-gr apiu aapi api_gr apigr gr-api api-units api_units apiunits api-u g.api"),
    unit("cps", CountRate, 1.0, "c/s cnt/s cts/s cnts/s counts/s counts/sec count/s"),
    unit("cpm", CountRate, 1.0 / 60.0, "cnt/min cts/min counts/min имп/мин"),
    unit("mV", Voltage, 1e-3, "millivolt millivolts mvolt mvolts мв"),
    unit("V", Voltage, 1.0, "volt volts"),
    unit("b/e", CrossSection, 1.0, "b/el barn/e barns/e barns/electron barn barns barn/electron barns/el barns/elec b/elec b/electron b_e bn/e"),
    unit("K", Temperature, 1.0, "degk deg_k deg-k kelvin"),
    Unit { offset: 273.15, ..unit("degC", Temperature, 1.0, "c celsius deg_c deg-c deg.c dgc degreec degreesc degrees_c centigrade") },
    Unit { offset: 459.67 / 1.8, ..unit("degF", Temperature, 1.0 / 1.8, "f fahrenheit deg_f deg-f deg.f dgf degreef degreesf degrees_f") },
    unit("degC/km", TemperatureGradient, 1.0, "c/km k/km"),
    unit("degC/100m", TemperatureGradient, 10.0, "c/100m degc/hm"),
    unit("degC/m", TemperatureGradient, 1e3, ""),
    unit("degF/100ft", TemperatureGradient, 10.0 / 1.8 / FOOT_M, "f/100ft degf/100f"),
    unit("degF/1000ft", TemperatureGradient, 1.0 / 1.8 / FOOT_M, "f/1000ft degf/kft"),
    unit("degF/ft", TemperatureGradient, 1e3 / 1.8 / FOOT_M, "degf/f"),
    unit("Pa", Pressure, 1.0, ""),
    unit("kPa", Pressure, 1e3, ""),
    unit("MPa", Pressure, 1e6, ""),
    unit("GPa", Pressure, 1e9, ""),
    unit("bar", Pressure, 1e5, "bars"),
    unit("psi", Pressure, 6_894.757_293_168, "psia"),
    unit("mD", Permeability, 1e-3, "millidarcy millidarcies millidarcys mdarcy мд"),
    unit("darcy", Permeability, 1.0, "darcies darcys"),
    unit("kg/m2/s", Impedance, 1.0, "m/s.kg/m3 m/skg/m3 kg/m3.m/s kg/m2.s kg/m2s pa.s/m mskm rayl"),
    unit("MRayl", Impedance, 1e6, "mray km/s.g/cm3 km/s.g/cc"),
    unit("m/s.g/cm3", Impedance, 1e3, "m/sg/cm3 m/s.g/cc m/sg/cc g/cm3.m/s g/cc.m/s kpa.s/m"),
    unit("ft/s.g/cm3", Impedance, 1e3 * FOOT_M, "ft/s.g/cc g/cc.ft/s"),
];
