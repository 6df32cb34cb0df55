//! Annuli around zero that hold the roots of a polynomial, read off the Newton polygon of the sizes of
//! its coefficients (Ostrowski 1940). By Pellet's theorem, each holds a known number of complex roots.

use algebra::newton_polygon::newton_polygon;
use dashu_int::IBig;
use kernels::big::bit_length;

/// Roots whose sizes differ by more bits than this, with none between, get annuli of their own.
const GAP: i64 = 16;
/// With this many bits between |x| and the slopes on both sides of a vertex, that vertex's term is
/// at least half of the polygon's height, and all others together at most 2/7 of it: x is no root.
const MARGIN: i64 = 3;

/// The roots with 2^`inner` < |x| < 2^`outer`; there is none on the two circles.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Annulus {
    pub(super) inner: i64,
    pub(super) outer: i64,
    /// About log2 of the median size of its roots.
    pub(super) scale: i64,
    /// The degrees of the terms that outweigh all others on the inner and on the outer circle.
    pub(super) dominant: [usize; 2],
}

/// Disjoint annuli, in increasing order, that hold all non-zero roots.
pub(super) fn annuli(polynomial: &[IBig]) -> Vec<Annulus> {
    let vertices = newton_polygon(polynomial, bit_length, 0);
    // Along an edge, the terms at its two ends are about equal where log2 |x| is minus its slope.
    let edges = vertices.windows(2).map(|pair| {
        let dominant @ [from, to] = [pair[0], pair[1]];
        let size =
            (bit_length(&polynomial[from]) - bit_length(&polynomial[to])).div_euclid((to - from) as i64);
        Annulus { inner: size - MARGIN, outer: size + 1 + MARGIN, scale: size, dominant }
    });
    let edges: Vec<Annulus> = edges.collect();
    let merged = edges.chunk_by(|edge, next| next.scale - edge.scale <= GAP).map(|edges| {
        let (first, last) = (&edges[0], &edges[edges.len() - 1]);
        let dominant = [first.dominant[0], last.dominant[1]];
        let median = edges.partition_point(|edge| 2 * edge.dominant[1] < dominant[0] + dominant[1]);
        Annulus { inner: first.inner, outer: last.outer, scale: edges[median].scale, dominant }
    });
    merged.collect()
}

#[cfg(test)]
mod tests {
    use dashu_base::Abs;
    use dashu_ratio::RBig;
    use model::testing::product;
    use proptest::collection::vec;
    use proptest::prelude::*;
    use testing::{any_integer, seeded_cases};

    use super::*;

    #[test]
    fn each_annulus_holds_as_many_roots_as_its_degrees_say() {
        let power = |exponent: i64| RBig::from(IBig::ONE << (exponent + 200) as usize) / (IBig::ONE << 200);
        let odd = any_integer(120).prop_map(|n| n * 2u8 + 1u8);
        proptest!(seeded_cases(200), |(factors in vec([odd.clone(), odd], 8))| {
            let polynomial = factors.iter().fold(vec![IBig::ONE], |all, factor| product(&all, factor));
            let sizes: Vec<RBig> = factors.iter().map(|[a, b]| (RBig::from(a.clone()) / b).abs()).collect();
            let mut total = 0;
            for annulus in annuli(&polynomial) {
                let inside =
                    sizes.iter().filter(|&x| power(annulus.inner) < *x && *x < power(annulus.outer)).count();
                prop_assert_eq!(inside, annulus.dominant[1] - annulus.dominant[0]);
                total += inside;
            }
            prop_assert_eq!(total, 8);
        });
    }
}
