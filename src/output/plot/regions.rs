//! The regions of two parameters. The signs of the boundary's factors on a grid tell which sample a cell belongs to.

use std::collections::{BTreeSet, HashMap, VecDeque};

use kernels::big::inner_rational;
use runtime::Control;
use runtime::message::counted;

use super::contour::{curve, negative_region};
use super::scene::Scene;
use super::svg::{Figure, Marker, Stroke};
use super::window::Window;
use crate::{Regions, Result};

pub(super) fn svg(regions: &Regions, axes: [usize; 2], control: &Control) -> Result<String> {
    let double = |number| inner_rational(number).map_or(f64::NAN, |number| number.to_f64().value());
    let places: Vec<[f64; 2]> =
        regions.regions.iter().map(|region| axes.map(|i| double(&region.sample[i]))).collect();
    let boundary = regions.boundary_problem();
    let scene = Scene::new(&boundary, axes, control);
    // Singular points of a boundary often lie at the origin.
    let origin =
        Some([0.0; 2]).filter(|&origin| Window::around(&places).scaled(4.0).shares_of(origin).is_some());
    let window = scene.window(&places.iter().copied().chain(origin).collect::<Vec<_>>())?;
    let mut figure = Figure::new(window, axes.map(|i| regions.parameters[i].clone()));
    let (side, factors) = scene.equations_on_grid(&figure.window)?;
    let grid = Grid {
        side,
        signs: (0..side * side).map(|k| factors.iter().map(|values| values[k] >= 0.0).collect()).collect(),
    };
    let seeds = places.iter().zip(&regions.regions).map(|(&place, region)| Seed {
        signs: scene.equations_at(place).iter().map(|&value| value >= 0.0).collect(),
        cell: figure.window.shares_of(place).map(|shares| {
            let [i, j] = shares.map(|share| (share * (side - 1) as f64).round() as usize);
            j * side + i
        }),
        count: region.real,
    });
    let counts = grid.counts(&seeds.collect::<Vec<_>>());
    let distinct: BTreeSet<usize> = regions.regions.iter().map(|region| region.real).collect();
    for (shade, &count) in distinct.iter().enumerate() {
        control.check()?;
        let mask: Vec<f64> = counts.iter().map(|&it| if it == Some(count) { -1.0 } else { 1.0 }).collect();
        figure.area(&negative_region(&mask), shade, distinct.len(), &counted(count, "real point"));
    }
    figure.lines(
        &factors.iter().flat_map(|values| curve(values)).collect::<Vec<_>>(),
        Stroke::Border,
        "boundary",
    );
    figure.points(&places, Marker::Real, "sample");
    Ok(figure.finish())
}

struct Grid {
    side: usize,
    /// Of each factor, for each cell, row by row.
    signs: Vec<Vec<bool>>,
}

/// A region's sample.
struct Seed {
    signs: Vec<bool>,
    /// `None` outside the window.
    cell: Option<usize>,
    count: usize,
}

impl Grid {
    /// The number of real points in each cell. The signs decide it if all samples with those signs agree. Elsewhere it
    /// spreads from the samples, and a cell that none reaches has no number.
    fn counts(&self, seeds: &[Seed]) -> Vec<Option<usize>> {
        let mut by_signs: HashMap<&[bool], Option<usize>> = HashMap::new();
        for Seed { signs, count, .. } in seeds {
            by_signs.entry(signs).or_insert(Some(*count)).take_if(|known| known != count);
        }
        let mut counts: Vec<_> =
            self.signs.iter().map(|signs| by_signs.get(&signs[..]).copied().flatten()).collect();
        let start =
            |seed: &Seed| Some((seed.cell.filter(|&cell| self.signs[cell] == seed.signs)?, seed.count));
        let mut queue: VecDeque<_> = seeds.iter().filter_map(start).collect();
        let starts = queue.len();
        for step in 0.. {
            let Some((cell, count)) = queue.pop_front() else { break };
            if counts[cell].is_some() {
                continue;
            }
            counts[cell] = Some(count);
            // Where two curves cross, cells with the same signs touch across the boundary. So nothing spreads from its edge.
            if step < starts || self.neighbours(cell).all(|next| self.signs[next] == self.signs[cell]) {
                queue.extend(
                    self.neighbours(cell)
                        .filter(|&next| self.signs[next] == self.signs[cell])
                        .map(|next| (next, count)),
                );
            }
        }
        counts
    }

    fn neighbours(&self, cell: usize) -> impl Iterator<Item = usize> {
        let side = self.side;
        let near = move |k: usize| k.saturating_sub(1)..side.min(k + 2);
        near(cell / side).flat_map(move |j| near(cell % side).map(move |i| j * side + i))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn opposite_sectors_with_the_same_signs_keep_their_own_numbers() {
        let offset = |cell: usize| [cell % 21, cell / 21].map(|k| k as i64 - 10);
        let grid =
            Grid { side: 21, signs: (0..21 * 21).map(offset).map(|[x, y]| vec![x * x >= y * y]).collect() };
        let seed = |cell: usize, count| Seed { signs: grid.signs[cell].clone(), cell: Some(cell), count };
        // The right seed is next to the crossing, and the left one far from it.
        let counts = grid.counts(&[seed(210, 1), seed(223, 3), seed(10, 2)]);
        for ([x, y], count) in
            (0..21 * 21).map(offset).zip(counts).filter(|([x, y], _)| (x.abs() - y.abs()).abs() > 2)
        {
            assert_eq!(
                count,
                Some(if y.abs() > x.abs() {
                    2
                } else if x < 0 {
                    1
                } else {
                    3
                }),
                "{x}, {y}"
            );
        }
    }
}
