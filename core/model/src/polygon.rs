//! An outline drawn on a crossplot.

/// A closed outline whose edges are straight on the axes that it was drawn on.
#[derive(Debug, Clone, PartialEq)]
pub struct Polygon {
    /// As logarithms, along a logarithmic axis.
    corners: Vec<[f64; 2]>,
    logarithmic: [bool; 2],
}

impl Polygon {
    /// The outline through these corners, on axes (across, upwards) that may be logarithmic.
    pub fn new(corners: &[[f64; 2]], logarithmic: [bool; 2]) -> Self {
        Self {
            corners: corners.iter().map(|&corner| on_axes(corner, logarithmic)).collect(),
            logarithmic,
        }
    }

    /// Whether a point lies inside, by the even-odd rule. One with a missing value does not.
    pub fn contains(&self, point: [f64; 2]) -> bool {
        let [x, y] = on_axes(point, self.logarithmic);
        let edges = self.corners.iter().zip(self.corners.iter().cycle().skip(1));
        let crossed = edges.filter(|&(&[x0, y0], &[x1, y1])| {
            (y0 > y) != (y1 > y) && x < x0 + (x1 - x0) * (y - y0) / (y1 - y0)
        });
        crossed.count() % 2 == 1
    }
}

fn on_axes(point: [f64; 2], logarithmic: [bool; 2]) -> [f64; 2] {
    [0, 1].map(|axis| if logarithmic[axis] { point[axis].ln() } else { point[axis] })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_edge_is_straight_on_the_axes_that_it_was_drawn_on() {
        let triangle = |logarithmic| {
            Polygon::new(&[[1.0, 0.0], [100.0, 0.0], [1.0, 2.0]], [logarithmic, false])
        };
        // Half-way up, the long edge is at 50.5 on a linear axis and at 10 on a logarithmic one.
        assert_eq!(
            [9.0, 11.0, 51.0].map(|x| triangle(true).contains([x, 1.0])),
            [true, false, false]
        );
        assert_eq!(
            [9.0, 11.0, 51.0].map(|x| triangle(false).contains([x, 1.0])),
            [true, true, false]
        );
        assert!(
            [[f64::NAN, 1.0], [5.0, f64::NAN], [0.0, 1.0], [-3.0, 1.0]]
                .iter()
                .all(|&point| !triangle(true).contains(point))
        );
    }
}
