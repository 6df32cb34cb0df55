//! Real points as rows of numbers, with enough digits to tell any two points apart, and any two
//! critical values.

use std::cmp::{Ordering, max_by};

use rankdrop::{BigRational, CriticalPoint, Interval, Optimum, RealPoint, Samples};

use crate::decimal::Number;

pub struct Row {
    /// The objective's value, for a critical point or an optimum.
    pub value: Option<Number>,
    pub coordinates: Vec<Number>,
    /// Only where it is known and above 1.
    pub multiplicity: Option<usize>,
}

/// Rows with `digits` significant digits, and more for close points. `None` if the boxes are too wide
/// for the digits that this takes.
fn of_boxes<'a>(boxes: impl IntoIterator<Item = &'a Vec<Interval>>, digits: i64) -> Option<Vec<Row>> {
    let boxes: Vec<&[Interval]> = boxes.into_iter().map(Vec::as_slice).collect();
    let row = |coordinates| Row { value: None, coordinates, multiplicity: None };
    Some(rounded_apart(&boxes, digits)?.into_iter().map(row).collect())
}

/// Like [`of_boxes`], with the multiplicities.
pub fn of_real_points<'a>(
    points: impl Iterator<Item = &'a RealPoint> + Clone,
    digits: i64,
) -> Option<Vec<Row>> {
    let mut rows = of_boxes(points.clone().map(|point| &point.coordinates), digits)?;
    for (row, point) in rows.iter_mut().zip(points) {
        row.multiplicity = Some(point.multiplicity).filter(|&multiplicity| multiplicity > 1);
    }
    Some(rows)
}

/// Like [`of_real_points`]. Equal values get the same digits, and different ones are told apart.
pub fn of_critical_points(points: &[CriticalPoint], digits: i64) -> Option<Vec<Row>> {
    let levels = points.chunk_by(|a, b| a.level == b.level);
    let values: Vec<&[Interval]> = levels.map(|level| std::slice::from_ref(&level[0].value)).collect();
    let values = rounded_apart(&values, digits)?;
    let mut rows = of_real_points(points.iter().map(|critical| &critical.point), digits)?;
    for (row, critical) in rows.iter_mut().zip(points) {
        row.value = Some(values[critical.level][0].clone());
    }
    Some(rows)
}

/// Like [`of_boxes`], each with the best value.
pub fn of_optimum(optimum: &Optimum, digits: i64) -> Option<Vec<Row>> {
    let value = optimum.value.as_ref().map(|value| Number::new(value, digits));
    let rows = of_boxes(&optimum.points, digits)?;
    Some(rows.into_iter().map(|row| Row { value: value.clone(), ..row }).collect())
}

/// Like [`of_boxes`], but rational points are exact however long, since a rounded point may lie outside the set.
/// Two samples may be the same point, so rows that cannot be told apart are left alike.
pub fn of_samples(samples: &Samples, digits: i64) -> Vec<Row> {
    let mut rows =
        of_boxes(&samples.points, digits).unwrap_or_else(|| as_they_are(&samples.points, None, digits));
    let numbers = rows.iter_mut().flat_map(|row| &mut row.coordinates);
    for (number, side) in numbers.zip(samples.points.iter().flatten()) {
        if compare(&side.low, &side.high).is_eq() {
            *number = Number::Exact(side.low.clone());
        }
    }
    rows
}

/// Rows that may read alike, for boxes that cannot be narrowed.
pub fn as_they_are(boxes: &[Vec<Interval>], value: Option<&Interval>, digits: i64) -> Vec<Row> {
    let number = |interval: &Interval| Number::new(interval, digits);
    let row = |sides: &Vec<Interval>| Row {
        value: value.map(number),
        coordinates: sides.iter().map(number).collect(),
        multiplicity: None,
    };
    boxes.iter().map(row).collect()
}

/// The boxes as numbers, such that any two differ in some coordinate by more than the stated error.
fn rounded_apart(boxes: &[&[Interval]], digits: i64) -> Option<Vec<Vec<Number>>> {
    let mut numbers = rounded(boxes, digits);
    for cluster in clusters(&numbers) {
        let close: Vec<&[Interval]> = cluster.iter().map(|&position| boxes[position]).collect();
        let longer = rounded(&close, separating_digits(&close, digits)?);
        cluster.into_iter().zip(longer).for_each(|(position, row)| numbers[position] = row);
    }
    Some(numbers)
}

fn rounded(boxes: &[&[Interval]], digits: i64) -> Vec<Vec<Number>> {
    boxes.iter().map(|sides| sides.iter().map(|side| Number::new(side, digits)).collect()).collect()
}

/// About the fewest digits that leave no cluster, by doubling and then bisection.
fn separating_digits(boxes: &[&[Interval]], mut too_few: i64) -> Option<i64> {
    // With as many digits as an end has bits, a number is exact or limited by the width of its interval.
    let ends = boxes.iter().copied().flatten().flat_map(|side| [&side.low, &side.high]);
    let most = ends.map(|end| end.numer().bits() + end.denom().bits()).max()? as i64;
    let separates = |digits: i64| clusters(&rounded(boxes, digits)).is_empty();
    let mut enough = 2 * too_few;
    while !separates(enough) {
        if enough >= most {
            return None;
        }
        (too_few, enough) = (enough, 2 * enough);
    }
    while enough - too_few > 1 {
        let middle = too_few.midpoint(enough);
        if separates(middle) { enough = middle } else { too_few = middle }
    }
    Some(enough)
}

/// The groups of two or more rows that no column separates, by position.
fn clusters(rows: &[Vec<Number>]) -> Vec<Vec<usize>> {
    let Some(first) = rows.first() else { return Vec::new() };
    (0..first.len()).fold(vec![(0..rows.len()).collect()], |clusters, column| {
        let split = |cluster: Vec<usize>| {
            overlapping(
                cluster.into_iter().map(|position| (position, rows[position][column].range())).collect(),
            )
        };
        clusters.into_iter().flat_map(split).filter(|cluster| cluster.len() > 1).collect()
    })
}

/// The positions in groups whose ranges overlap in a chain.
fn overlapping(mut ranges: Vec<(usize, [BigRational; 2])>) -> Vec<Vec<usize>> {
    ranges.sort_by(|(_, a), (_, b)| compare(&a[0], &b[0]));
    let mut groups: Vec<(Vec<usize>, BigRational)> = Vec::new();
    for (position, [low, high]) in ranges {
        match groups.pop_if(|(_, end)| compare(&low, end).is_le()) {
            Some((mut group, end)) => {
                group.push(position);
                groups.push((group, max_by(end, high, compare)));
            }
            None => groups.push((vec![position], high)),
        }
    }
    groups.into_iter().map(|(group, _)| group).collect()
}

/// `BigRational`'s own comparison recurses on the continued fraction, and close numbers would
/// overflow the stack.
fn compare(a: &BigRational, b: &BigRational) -> Ordering {
    (a.numer() * b.denom()).cmp(&(b.numer() * a.denom()))
}
