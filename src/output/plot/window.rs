//! The part of the plane that a picture shows, and the ticks of its axes.

/// Beyond this size, differences of coordinates could overflow.
const LARGEST: f64 = 1e150;
/// With more points than these, the outermost hundredth on each side may be left out.
const FEW: usize = 200;

#[derive(Clone, Copy, Debug)]
pub(super) struct Window {
    pub(super) center: [f64; 2],
    /// Half the width and half the height, both positive.
    pub(super) reach: [f64; 2],
}

impl Window {
    /// With a margin, and with equal scales unless they are far apart.
    pub(super) fn around(points: &[[f64; 2]]) -> Self {
        let ranges = [0, 1].map(|axis| {
            let mut values: Vec<f64> =
                points.iter().map(|point| point[axis]).filter(|x| x.abs() < LARGEST).collect();
            runtime::sort::by(&mut values, f64::total_cmp);
            let cut = if values.len() > FEW { values.len() / 100 } else { 0 };
            if values.is_empty() { [0.0; 2] } else { [values[cut], values[values.len() - 1 - cut]] }
        });
        let center = ranges.map(|[low, high]| (low + high) / 2.0);
        // Doubles cannot resolve a range that is far shorter than its distance from 0.
        let spread = [0, 1].map(|axis| {
            Some(0.6 * (ranges[axis][1] - ranges[axis][0]))
                .filter(|&it| it > 1e-9 * center[axis].abs() && it > 1.0 / LARGEST)
        });
        let size =
            Some(center[0].abs().max(center[1].abs())).filter(|&size| size > 1.0 / LARGEST).unwrap_or(1.0);
        let widest = spread.into_iter().flatten().reduce(f64::max).unwrap_or(size);
        let reach = [0, 1].map(|axis| {
            spread[axis].filter(|&it| it < widest / 5.0).unwrap_or(widest).max(1e-9 * center[axis].abs())
        });
        Self { center, reach }
    }

    pub(super) fn scaled(self, factor: f64) -> Self {
        Self { reach: self.reach.map(|reach| reach * factor), ..self }
    }

    /// The point at these shares of the width and the height, from the lower left corner.
    pub(super) fn point_at(&self, shares: [f64; 2]) -> [f64; 2] {
        [0, 1].map(|axis| self.center[axis] + (2.0 * shares[axis] - 1.0) * self.reach[axis])
    }

    /// The inverse of [`Self::point_at`]; `None` outside the window.
    pub(super) fn shares_of(&self, point: [f64; 2]) -> Option<[f64; 2]> {
        let shares = [0, 1].map(|axis| self.share_of(point[axis], axis));
        shares.iter().all(|share| (0.0..=1.0).contains(share)).then_some(shares)
    }

    fn share_of(&self, value: f64, axis: usize) -> f64 {
        0.5 + 0.5 * (value - self.center[axis]) / self.reach[axis]
    }

    /// A few multiples of 1, 2 or 5 times a power of ten, each as its share and its text.
    pub(super) fn ticks(&self, axis: usize) -> Vec<(f64, String)> {
        let (center, reach) = (self.center[axis], self.reach[axis]);
        let least = reach / if center.abs() > 1e3 * reach { 2.0 } else { 4.0 };
        let exponent = least.log10().floor() as i32;
        let digit =
            [1, 2, 5].into_iter().find(|&digit| digit as f64 * 10f64.powi(exponent) >= least).unwrap_or(10);
        let step = digit as f64 * 10f64.powi(exponent);
        let tick = |k: i64| {
            // Through text, since 3 · 0.1 is not the double that prints as 0.3.
            (self.share_of(k as f64 * step, axis), number_text(&format!("{}e{exponent}", k * digit)))
        };
        (((center - reach) / step).ceil() as i64..=((center + reach) / step).floor() as i64)
            .map(tick)
            .collect()
    }
}

/// A decimal as a label shows it.
pub(super) fn number_text(decimal: &str) -> String {
    let value: f64 = decimal.parse().unwrap_or(f64::NAN);
    let is_plain = value == 0.0 || (1e-4..1e6).contains(&value.abs());
    if is_plain { format!("{value}") } else { format!("{value:e}") }.replace('-', "−")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_points_get_a_window_that_holds_them_and_has_distinct_ticks() {
        let lists: [&[[f64; 2]]; 6] = [
            &[],
            &[[0.0, 0.0]],
            &[[1e-30, 5e40], [3e-30, -1e40]],
            &[[1e9, 1.0], [1e9 + 1e-7, 1.0 + 1e-5]],
            &[[0.1, 0.2], [0.7, 0.3]],
            &[[1e-200, 2.0]],
        ];
        for points in lists {
            let window = Window::around(points);
            assert!(points.iter().all(|&point| window.shares_of(point).is_some()), "{window:?}");
            for ticks in [window.ticks(0), window.ticks(1)] {
                assert!(
                    (1..=9).contains(&ticks.len()) && ticks.windows(2).all(|it| it[0].1 != it[1].1),
                    "{ticks:?}"
                );
            }
        }
        assert!(Window::around(lists[4]).ticks(0).iter().any(|tick| tick.1 == "0.3"));
    }
}
