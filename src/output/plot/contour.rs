//! The curve on which a sampled function changes sign, by marching squares (after Lorensen and Cline, 1987).

use std::collections::BTreeMap;

/// Points as shares of the grid's width and height. A closed line ends where it began.
pub(super) type Line = Vec<[f64; 2]>;

/// A column and a row. Those just outside the grid close a region.
type Node = [isize; 2];
type Edge = [Node; 2];

/// The zeros of the function with these values, row by row, on a square grid.
pub(super) fn curve(values: &[f64]) -> Vec<Line> {
    trace(values, 0)
}

/// The closed boundary of where the function is negative, or not a number.
pub(super) fn negative_region(values: &[f64]) -> Vec<Line> {
    trace(values, 1)
}

fn trace(values: &[f64], border: isize) -> Vec<Line> {
    let last = values.len().isqrt() as isize - 1;
    let value = |[i, j]: Node| match [i, j].iter().all(|k| (0..=last).contains(k)) {
        true => values[(j * (last + 1) + i) as usize],
        false => 1.0,
    };
    // Each segment has the non-negative side on its left, so it leads from one edge to the next.
    let mut next: BTreeMap<Edge, Edge> = BTreeMap::new();
    for (i, j) in (-border..last + border).flat_map(|j| (-border..last + border).map(move |i| (i, j))) {
        let corners = [[i, j], [i + 1, j], [i + 1, j + 1], [i, j + 1]];
        let signs = corners.map(|corner| value(corner) >= 0.0);
        let edge =
            |k: usize| [corners[k % 4].min(corners[(k + 1) % 4]), corners[k % 4].max(corners[(k + 1) % 4])];
        for start in (0..4).filter(|&k| signs[k] && !signs[(k + 1) % 4]) {
            next.extend(
                (start + 1..start + 4).find(|k| signs[(k + 1) % 4]).map(|end| (edge(start), edge(end))),
            );
        }
    }
    let crossing = |[from, to]: Edge| {
        let share = Some(value(from) / (value(from) - value(to))).filter(|it| it.is_finite()).unwrap_or(0.5);
        [0, 1].map(|k| ((from[k] as f64 + share * (to[k] - from[k]) as f64) / last as f64).clamp(0.0, 1.0))
    };
    let mut starts: Vec<Edge> = next.keys().copied().collect();
    // Open lines come first, each from its end on the border.
    runtime::sort::by_key(&mut starts, |edge| {
        !(0..2).any(|k| edge[0][k] == edge[1][k] && edge[0][k] % last == 0)
    });
    let lines = starts
        .into_iter()
        .map(|start| std::iter::successors(Some(start), |edge| next.remove(edge)).map(crossing).collect());
    lines.filter(|line: &Line| line.len() > 1).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sampled(function: impl Fn(f64, f64) -> f64) -> Vec<f64> {
        (0..41 * 41).map(|k| function((k % 41) as f64 / 40.0, (k / 41) as f64 / 40.0)).collect()
    }

    #[test]
    fn a_circle_is_one_closed_line_and_a_region_is_closed_along_the_border() {
        let circle = |x: f64, y: f64| (x - 0.5).hypot(y - 0.5) - 0.31;
        let [line] = &curve(&sampled(circle))[..] else { panic!("not one line") };
        assert!(line.len() > 50 && line[0] == line[line.len() - 1]);
        assert!(line.iter().all(|&[x, y]| circle(x, y).abs() < 1e-3));

        let below = sampled(|x, y| y - x / 2.0 - 0.21);
        assert_eq!(curve(&below).len(), 1);
        let [line] = &negative_region(&below)[..] else { panic!("not one line") };
        let area: f64 = line.windows(2).map(|it| it[0][0] * it[1][1] - it[1][0] * it[0][1]).sum();
        assert!((area.abs() / 2.0 - 0.46).abs() < 1e-9, "{area}");
    }
}
