//! A well's trajectory, and the rock along it.

use sondeo_model::{Result, Station, Trajectory};

use crate::noise::Noise;
use crate::plans::Plan;
use crate::rock::Rock;
use crate::rounded;
use crate::structure::{self, CREST_EASTING_M, CREST_NORTHING_M, Column};

/// The log sample interval: half a foot.
pub(crate) const STEP_M: f64 = 0.1524;

const SURVEY_STEP_M: f64 = 30.0;
const KICK_OFF_M: f64 = 600.0;
const BUILD_DEG_PER_M: f64 = 2.0 / 30.0;

pub(crate) struct Wellbore {
    pub(crate) plan: &'static Plan,
    pub(crate) stations: Vec<Station>,
    /// The measured depth of each sample.
    pub(crate) depths_m: Vec<f64>,
    /// The rock at each sample.
    pub(crate) rocks: Vec<Rock>,
}

impl Wellbore {
    pub(crate) fn drill(plan: &'static Plan) -> Result<Self> {
        let [first, last] = plan.logged_m.map(|depth_m| (depth_m / STEP_M) as u32);
        let depths_m: Vec<_> = (first..=last).map(|row| f64::from(row) * STEP_M).collect();
        let stations = survey(plan);
        let trajectory = Trajectory::from_stations(&stations)?;
        let [head_east_m, head_north_m] = plan.head_m;
        let under_head = Column::under(head_east_m, head_north_m);
        let rock_at = |&depth_m: &f64| {
            let [east_m, north_m, tvd_m] = trajectory.position_m(depth_m);
            let tvdss_m = tvd_m - plan.kb_m;
            Rock::at(match east_m == 0.0 && north_m == 0.0 {
                true => under_head.point_at(tvdss_m),
                false => {
                    Column::under(head_east_m + east_m, head_north_m + north_m).point_at(tvdss_m)
                }
            })
        };
        Ok(Self { plan, stations, rocks: depths_m.iter().map(rock_at).collect(), depths_m })
    }

    /// Derives an independent noise field for this well.
    pub(crate) fn noise(&self, noise: Noise) -> Noise {
        noise.derive(self.plan.number)
    }

    pub(crate) fn easting_m(&self) -> f64 {
        CREST_EASTING_M + self.plan.head_m[0]
    }

    pub(crate) fn northing_m(&self) -> f64 {
        CREST_NORTHING_M + self.plan.head_m[1]
    }

    pub(crate) fn water_depth_m(&self) -> f64 {
        rounded(structure::water_depth_m(self.plan.head_m[0], self.plan.head_m[1]), 1)
    }
}

/// Returns the deviation survey: two stations if vertical, and otherwise a build-and-hold profile.
fn survey(plan: &Plan) -> Vec<Station> {
    let ([hold_deg, azimuth_deg], end_m) = (plan.hold_deg, plan.logged_m[1]);
    let step_m = if hold_deg > 0.0 { SURVEY_STEP_M } else { end_m };
    let depths_m = (0..).map(|n| f64::from(n) * step_m).take_while(|&depth_m| depth_m < end_m);
    let station = |depth_m: f64| {
        let built_deg = ((depth_m - KICK_OFF_M) * BUILD_DEG_PER_M).clamp(0.0, hold_deg);
        let wander = |seed| built_deg / 30.0 * Noise(seed).value_1d(depth_m / 170.0);
        Station {
            depth_m,
            inclination_deg: rounded(built_deg + 0.8 * wander(20), 2),
            azimuth_deg: rounded(azimuth_deg + 2.0 * wander(21), 2),
        }
    };
    depths_m.chain([end_m]).map(station).collect()
}
