//! Complex arithmetic in registers, and the butterflies: discrete Fourier transforms of length 3 to 8.

use std::f64::consts::FRAC_1_SQRT_2;

use super::{ComplexLane, Twiddle};
use crate::simd::Simd;

/// The roots of unity in the upper half plane, for the orders 3, 5 and 7.
const ODD_ROOTS: [&[Twiddle]; 3] = [
    &[[-0.5, 0.8660254037844386]],
    &[[0.30901699437494745, 0.9510565162951535], [-0.8090169943749475, 0.5877852522924731]],
    &[
        [0.6234898018587335, 0.7818314824680298],
        [-0.2225209339563144, 0.9749279121818236],
        [-0.9009688679024191, 0.4338837391175581],
    ],
];

#[derive(Clone, Copy)]
pub struct Complex<S> {
    pub(super) re: S,
    pub(super) im: S,
}

impl<S: Simd> Complex<S> {
    #[inline(always)]
    pub(super) fn splat([re, im]: Twiddle) -> Self {
        Self { re: S::splat(re), im: S::splat(im) }
    }

    #[inline(always)]
    pub fn load(pair: &ComplexLane) -> Self {
        Self { re: S::load(&pair[0]), im: S::load(&pair[1]) }
    }

    #[inline(always)]
    pub fn store(self, pair: &mut ComplexLane) {
        self.re.store(&mut pair[0]);
        self.im.store(&mut pair[1]);
    }

    /// Swaps the real and the imaginary part. Doing so before and after a transform gives its inverse.
    #[inline(always)]
    pub(super) fn swapped(self) -> Self {
        Self { re: self.im, im: self.re }
    }

    #[inline(always)]
    pub(super) fn mul(self, b: Self) -> Self {
        Self { re: self.re.mul_sub(b.re, self.im.mul(b.im)), im: self.re.mul_add(b.im, self.im.mul(b.re)) }
    }

    /// self·b + c.
    #[inline(always)]
    pub fn mul_add(self, b: Self, c: Self) -> Self {
        S::compound(
            #[inline(always)]
            || Self {
                re: self.im.neg_mul_add(b.im, self.re.mul_add(b.re, c.re)),
                im: self.im.mul_add(b.re, self.re.mul_add(b.im, c.im)),
            },
        )
    }

    /// self·factor + c.
    #[inline(always)]
    fn scale_add(self, factor: f64, c: Self) -> Self {
        Self { re: self.re.mul_add(S::splat(factor), c.re), im: self.im.mul_add(S::splat(factor), c.im) }
    }

    #[inline(always)]
    fn add(self, b: Self) -> Self {
        Self { re: self.re.add(b.re), im: self.im.add(b.im) }
    }

    /// self ± b.
    #[inline(always)]
    fn plus_minus(self, b: Self) -> [Self; 2] {
        [self.add(b), Self { re: self.re.sub(b.re), im: self.im.sub(b.im) }]
    }

    /// self ± i·b.
    #[inline(always)]
    fn plus_minus_i(self, b: Self) -> [Self; 2] {
        [
            Self { re: self.re.sub(b.im), im: self.im.add(b.re) },
            Self { re: self.re.add(b.im), im: self.im.sub(b.re) },
        ]
    }

    /// self ± b/√2.
    #[inline(always)]
    fn plus_minus_over_root_two(self, b: Self) -> [Self; 2] {
        [b.scale_add(FRAC_1_SQRT_2, self), b.scale_add(-FRAC_1_SQRT_2, self)]
    }
}

/// Replaces each z_t by Σ z_s·ω^(s·t), where ω is exp(2πi/R).
#[inline(always)]
pub(super) fn butterfly<S: Simd, const R: usize>(z: &mut [Complex<S>; R]) {
    S::compound(
        #[inline(always)]
        || match R {
            4 => [z[0], z[1], z[2], z[3]] = radix_4([z[0], z[1], z[2], z[3]]),
            6 => radix_6(z),
            8 => radix_8(z),
            _ => *z = odd_radix(*z),
        },
    )
}

#[inline(always)]
fn radix_4<S: Simd>(z: [Complex<S>; 4]) -> [Complex<S>; 4] {
    let ([a, b], [c, d]) = (z[0].plus_minus(z[2]), z[1].plus_minus(z[3]));
    let ([y0, y2], [y1, y3]) = (a.plus_minus(c), b.plus_minus_i(d));
    [y0, y1, y2, y3]
}

/// The Good–Thomas prime-factor algorithm: 2 and 3 are coprime, so no twiddle factors come between them.
#[inline(always)]
fn radix_6<S: Simd>(z: &mut [Complex<S>]) {
    let [a, b, c] = [z[0].plus_minus(z[3]), z[2].plus_minus(z[5]), z[4].plus_minus(z[1])];
    [z[0], z[4], z[2]] = odd_radix([a[0], b[0], c[0]]);
    [z[3], z[1], z[5]] = odd_radix([a[1], b[1], c[1]]);
}

#[inline(always)]
fn radix_8<S: Simd>(z: &mut [Complex<S>]) {
    let (even, odd) = (radix_4([z[0], z[2], z[4], z[6]]), radix_4([z[1], z[3], z[5], z[7]]));
    [z[0], z[4]] = even[0].plus_minus(odd[0]);
    [z[2], z[6]] = even[2].plus_minus_i(odd[2]);
    // ω is (1 + i)/√2, and ω³ is −(1 − i)/√2.
    [z[1], z[5]] = even[1].plus_minus_over_root_two(odd[1].plus_minus_i(odd[1])[0]);
    [z[7], z[3]] = even[3].plus_minus_over_root_two(odd[3].plus_minus_i(odd[3])[1]);
}

/// For R = 3, 5 or 7. By symmetry the sums z_k + z_(−k) are multiplied only by cosines, and the differences
/// only by sines, which halves the products.
#[inline(always)]
fn odd_radix<S: Simd, const R: usize>(mut z: [Complex<S>; R]) -> [Complex<S>; R] {
    let (roots, mut y) = (ODD_ROOTS[(R - 3) / 2], z);
    for k in 1..R.div_ceil(2) {
        [z[k], z[R - k]] = z[k].plus_minus(z[R - k]);
        y[0] = y[0].add(z[k]);
    }
    for t in 1..R.div_ceil(2) {
        let (mut cosines, mut sines) = (z[0], Complex::splat([0.0; 2]));
        for k in 1..R.div_ceil(2) {
            let angle = k * t % R;
            let [cos, sin] = roots[angle.min(R - angle) - 1];
            cosines = z[k].scale_add(cos, cosines);
            sines = z[R - k].scale_add(if 2 * angle < R { sin } else { -sin }, sines);
        }
        [y[t], y[R - t]] = cosines.plus_minus_i(sines);
    }
    y
}
