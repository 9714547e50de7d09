//! Where each well is, and how it was drilled and logged.

/// The sonic logs that a well has.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Sonic {
    None,
    Compressional,
    WithShear,
}

/// The logging company, which decides the curves' mnemonics and units.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Vendor {
    Metric,
    Imperial,
}

/// The pieces of the tool string, which start, end and fail separately.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Sonde {
    Gamma,
    Induction,
    Nuclear,
    Acoustic,
}

#[derive(Debug)]
pub(crate) struct Plan {
    pub(crate) number: u64,
    /// The well head, east and north of the crest.
    pub(crate) head_m: [f64; 2],
    /// The height of the kelly bushing above sea level.
    pub(crate) kb_m: f64,
    /// The measured depths at which the log starts and ends.
    pub(crate) logged_m: [f64; 2],
    /// The hold inclination and its azimuth.
    pub(crate) hold_deg: [f64; 2],
    pub(crate) sonic: Sonic,
    pub(crate) vendor: Vendor,
    /// A sonde that failed, and the measured depths between which it did.
    pub(crate) gap_m: Option<(Sonde, [f64; 2])>,
}

const fn plan(number: u64, head_m: [f64; 2], kb_m: f64, logged_m: [f64; 2], sonic: Sonic) -> Plan {
    let (hold_deg, vendor, gap_m) = ([0.0; 2], Vendor::Metric, None);
    Plan { number, head_m, kb_m, logged_m, hold_deg, sonic, vendor, gap_m }
}

pub(crate) static PLANS: [Plan; 8] = [
    plan(1, [160.0, -240.0], 25.0, [1520.0, 2860.0], Sonic::WithShear),
    Plan {
        gap_m: Some((Sonde::Acoustic, [2041.0, 2050.0])),
        ..plan(2, [-1930.0, 1040.0], 25.0, [1640.0, 2950.0], Sonic::WithShear)
    },
    plan(3, [620.0, 1130.0], 31.0, [1560.0, 2790.0], Sonic::Compressional),
    Plan {
        gap_m: Some((Sonde::Nuclear, [2712.0, 2726.0])),
        ..plan(4, [2180.0, -870.0], 31.0, [1690.0, 2980.0], Sonic::WithShear)
    },
    Plan {
        vendor: Vendor::Imperial,
        ..plan(5, [-1240.0, -2050.0], 22.86, [1600.0, 2800.0], Sonic::Compressional)
    },
    Plan {
        hold_deg: [32.0, 55.0],
        ..plan(6, [1290.0, 1320.0], 28.0, [1720.0, 2990.0], Sonic::Compressional)
    },
    plan(7, [-710.0, 60.0], 28.0, [1580.0, 2680.0], Sonic::None),
    plan(8, [1150.0, -1650.0], 25.0, [1730.0, 2810.0], Sonic::None),
];

impl Plan {
    pub(crate) fn name(&self) -> String {
        format!("DEMO-{}", self.number)
    }
}
