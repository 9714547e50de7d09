//! The built-in families and their mnemonics.

use std::sync::LazyLock;

use super::Family;

/// Endings that name a version of a measurement, not another one.
pub(super) const EDIT_SUFFIXES: &[&str] =
    &["_LOG", "_RAW", "_EDIT", "_EDT", "_ED", "_CORR", "_COMP", "_CS"];

/// The families whose mnemonics may end in a matrix, as in `TNPH_SS`.
pub(super) const WITH_MATRIX: [&str; 2] = ["neutron", "density-porosity"];

/// Marks a mnemonic that other measurements share, which counts only with a unit of its family.
const NEEDS_UNIT: char = '!';

/// A mnemonic of a family.
#[derive(Clone, Copy)]
pub(super) struct Entry<'a> {
    pub(super) mnemonic: &'a str,
    pub(super) family: &'static Family,
    /// Whether it is among the [`FALLBACKS`].
    pub(super) is_fallback: bool,
    pub(super) needs_unit: bool,
}

/// Every built-in mnemonic, in the order of trust.
pub(super) fn mnemonics() -> &'static [Entry<'static>] {
    static ALL: LazyLock<Vec<Entry<'static>>> = LazyLock::new(|| {
        let usual = FAMILIES.iter().map(|family| (family, family.mnemonics, false));
        let fallbacks = FALLBACKS
            .iter()
            .filter_map(|&(name, listed)| Some((Family::named(name)?, listed, true)));
        let entries = |(family, listed, is_fallback): (&'static Family, &'static str, bool)| {
            listed.split_whitespace().map(move |marked| Entry {
                mnemonic: marked.trim_end_matches(NEEDS_UNIT),
                family,
                is_fallback,
                needs_unit: marked.ends_with(NEEDS_UNIT),
            })
        };
        usual.chain(fallbacks).flat_map(entries).collect()
    });
    &ALL
}

/// The first of `usual_units` is the family's own.
const fn family(
    name: &'static str,
    usual_units: &'static [&'static str],
    plausible: (f64, f64),
    mnemonics: &'static str,
) -> Family {
    Family { name, unit: usual_units[0], usual_units, plausible, reciprocal: None, mnemonics }
}

const fn or_reciprocal_of(other: &'static str, family: Family) -> Family {
    Family { reciprocal: Some(other), ..family }
}

const LENGTH: &[&str] = &["m", "ft"];
const HOLE: &[&str] = &["in", "mm", "cm"];
const SLOWNESS: &[&str] = &["us/ft", "us/m"];
const VELOCITY: &[&str] = &["m/s", "km/s", "ft/s"];
const DENSITY: &[&str] = &["g/cm3", "kg/m3"];
const FRACTION: &[&str] = &["v/v", "%"];
const OHM_M: &[&str] = &["ohm.m"];
const ANY_DEPTH: (f64, f64) = (-15_000.0, 15_000.0);
const ANY_RESISTIVITY: (f64, f64) = (0.001, 200_000.0);

#[rustfmt::skip]
pub(super) static FAMILIES: &[Family] = &[
    family("depth", LENGTH, ANY_DEPTH, "DEPT DEPTH MD DEPTH_MD TDEP DEP MDEPTH MEASURED_DEPTH"),
    family("vertical-depth", LENGTH, ANY_DEPTH, "TVD DEPTH_TVD TVDKB TVDRKB TVDRT"),
    family("subsea-depth", LENGTH, ANY_DEPTH, "TVDSS TVD_SS SSTVD TVDMSL"),
    family("time", &["ms", "s"], (-1e3, 1e12), "TIME ETIM TWT"),
    family("easting", LENGTH, (-2e7, 2e7), "X_LOC EASTING UTMX XCOORD"),
    family("northing", LENGTH, (-2e7, 2e7), "Y_LOC NORTHING UTMY YCOORD"),
    family("gamma-ray", &["gAPI"], (0.0, 1000.0), "GR GRC ECGR GR_EDTC GRD GRS GRGC GAM GAMMA GAMMA_RAY HGR SGR HSGR CGR HCGR"),
    family("caliper", HOLE, (5.5, 40.0), "CALI CAL CALIPER HCAL HDAR CALD CALS CALX CLDC C1"),
    family("bit-size", HOLE, (3.0, 40.0), "BS BIT BITSIZE BIT_SIZE"),
    family("spontaneous-potential", &["mV"], (-1000.0, 1000.0), "SP SPC SPBL"),
    or_reciprocal_of("deep-conductivity", family("deep-resistivity", OHM_M, ANY_RESISTIVITY,
        "RDEP RT RD RDEEP RESD RES_DEEP ILD LLD RILD RLLD HLLD RLA5 AT90 AHT90 AF90 AHF90 AO90 RT90 M2R9 HDRS IDPH HRD RT_HRLT DDLL P40H A40H")),
    family("medium-resistivity", OHM_M, ANY_RESISTIVITY,
        "RMED RESM RES_MED ILM RILM RLA3 AT30 AHT30 AF30 AHF30 RT30 M2R3 HMRS IMPH HRM P28H"),
    family("shallow-resistivity", OHM_M, ANY_RESISTIVITY,
        "RSHA RS RSHAL RESS RES_SHAL LLS RLLS HLLS SFL SFLU SFLA LL8 RLL3 SN RLA1 AT10 AHT10 AF10 AHF10 RT10 DSLL P16H"),
    family("flushed-resistivity", OHM_M, ANY_RESISTIVITY, "RXO RXOZ RXO8 MSFL RMIC MLL"),
    family("water-resistivity", OHM_M, (0.001, 100.0), "RW"),
    or_reciprocal_of("deep-resistivity", family("deep-conductivity", &["mS/m", "S/m"], (0.0, 20_000.0), "CILD CIDP COND")),
    family("density", DENSITY, (0.9, 3.6), "RHOB RHOZ DEN ZDEN RHO DENS DENSITY RHO8 ROBB"),
    family("density-correction", DENSITY, (-0.6, 0.6), "DRHO HDRA ZCOR DCOR"),
    family("neutron", FRACTION, (-0.2, 1.0), "NPHI TNPH NPOR NEU CNC HTNP NPHILS NPHI_LS NPRL CNL APLC NPHISS NEUT"),
    family("photoelectric", &["b/e"], (0.0, 30.0), "PEF PE PEFZ PDPE PEF8"),
    or_reciprocal_of("p-velocity", family("sonic", SLOWNESS, (38.0, 240.0), "DTC DT DTCO AC DTP DT4P DT24 BATC DTLN DTLF DTL SONIC")),
    or_reciprocal_of("s-velocity", family("shear-sonic", SLOWNESS, (65.0, 1000.0), "DTS DTSM DT4S DTSH ACS")),
    or_reciprocal_of("sonic", family("p-velocity", VELOCITY, (1270.0, 8000.0), "VP VEL PVEL VELP")),
    or_reciprocal_of("shear-sonic", family("s-velocity", VELOCITY, (300.0, 4700.0), "VS SVEL VELS")),
    family("p-impedance", &["m/s.g/cm3", "kg/m2/s"], (1400.0, 25_000.0), "ZP AI IP AIMP"),
    family("s-impedance", &["m/s.g/cm3", "kg/m2/s"], (400.0, 15_000.0), "ZS SI IS"),
    family("total-porosity", FRACTION, (-0.1, 0.8), "PHIT PHI PHIF POR PORO"),
    family("effective-porosity", FRACTION, (-0.1, 0.8), "PHIE"),
    family("shale-volume", FRACTION, (-0.1, 1.1), "VSH VSHALE VCL VCLAY"),
    family("water-saturation", FRACTION, (-0.1, 1.1), "SW SWE SWT"),
    family("permeability", &["mD"], (0.0, 100_000.0), "PERM KLOGH KINT"),
    family("temperature", &["degC", "degF"], (-5.0, 300.0), "TEMP FTEMP GTEM"),
    // Anhydrite reads -0.2 and coal 0.9.
    family("density-porosity", FRACTION, (-0.4, 1.1), ""),
    // The stripping of a spectrum leaves small negative readings in clean rock.
    family("potassium", &["%", "v/v"], (-1.0, 20.0), ""),
    family("thorium", &["ppm"], (-5.0, 300.0), ""),
    family("uranium", &["ppm"], (-5.0, 300.0), ""),
];

/// Mnemonics that serve only in a well with none of those above, under any run number or ending.
/// Add new ones here, so that no script gets another curve than it did.
#[rustfmt::skip]
pub(super) static FALLBACKS: &[(&str, &str)] = &[
    ("gamma-ray", "GRTO GSGR GR_TOT EHGR GRR GRCX GRDE GRDI GRZ GRAY GAMN GAMM GAMMARAY IDGR GR_ARC GRAFM DGRC SGRC GRTC GRKT"),
    ("caliper", "CAL1 CAL2 CALY CALR CALZ CADE LCAL MCAL DLCL C13! C24! C2!"),
    ("spontaneous-potential", "SPCG IDSP SPR! SPD! SPS!"),
    // The long normal and the lateral are the deepest readings of an old electric log.
    ("deep-resistivity", "AST90 AS90 AE90 AHO90 M1R9 M2RX M4R9 RTAO RIPD IDID IDER RLA4 LL7 LL3 RLLD_HRLT DEEP_RES \
        RT60 AT60 AHT60 AF60 AHF60 AO60 M2R6 P34H A34H LN! LNOR RLN R64! RN64 LN64 N64! LONG_NORMAL LAT! RLAT!"),
    ("medium-resistivity", "AST30 AS30 AE30 AO30 AHO30 M1R3 M4R3 RIPM IDIM IMER MED_RES RT20 AT20 AHT20 AF20 AHF20 AO20 M2R2 P22H"),
    ("shallow-resistivity", "AST10 AS10 AE10 AO10 AHO10 M1R1 M2R1 RLA2 RSFL RFOC DFL HDFL FEFE SGRD! IDL3 RLL8 SHAL_RES \
        SNOR RSN ASN R16! RN16 SN16 N16! SHORT_NORMAL"),
    ("flushed-resistivity", "RX0 RXOI RMLL RMSL MCFL"),
    ("deep-conductivity", "CT90 AFCO AHFCO90 IDIDC CLLD"),
    ("density", "RHOC ZDNC DENB DLDN SBD2 BDCM BULK_DENSITY"),
    ("density-correction", "DLDC DENCOR RHOCOR SCO2"),
    ("neutron", "NPHL NPLS NLIM CNLS CNCLS NCNPL TNPL CNCF CNPOR HNPO PHIN ENPH SNP! CN! NEUTRON! NEUTRON_POROSITY \
        NPHS NPSS NPRS CNSS CNCSS APSC NPHD NPDL NPRD NDOL CNDL APDC NPHIDOL"),
    ("photoelectric", "PEFL PEDN DLPE HPEF PEFA"),
    ("sonic", "DTCM DTCR DTCOMP DT35 ACTC DELT DELTAT DTMN"),
    ("shear-sonic", "DTSD DTSR DTSHEAR DTS_FAST DTSM_FAST"),
    ("density-porosity", "DPHI PHID DPHZ DPOR PORD PORZ DPRL DLIM DPLS DLDPL DPHILS DPHS DPSS DPRS DPHISS DPHD DPDL DPRD"),
    ("potassium", "POTA HFK POT! POTASSIUM GSK K!"),
    ("thorium", "THOR HTHO THORIUM GSTH TH!"),
    ("uranium", "URAN HURA URANIUM GSUR U!"),
];
