//! The products that the branches and the lift spend their time in. Throughput is in digits.

use divan::Bencher;
use rand::{RngExt, SeedableRng};

use kernels::series::{Digits, DotProducts, Modulus, Radix, SeriesRing};
use kernels::{Field, LANES, Prime, Random, poly};
use runtime::{Control, Options};

/// Products come in batches with a shared factor, as they do in a solve.
const BATCH: usize = 6;

/// The two kinds of prime: products take the FFT for a short one, and the NTT for a long one.
const SHORT: &str = "short";
const LONG: &str = "long";

fn setup(kind: &str) -> (Field, Control, Random) {
    let mut random = Random::seed_from_u64(0);
    let field = match kind {
        SHORT => Field::short(Prime::random_short(&mut random)),
        _ => Field::new(Prime::random(&mut random)),
    };
    (field, Control::new(&Options::new().threads(1)), random)
}

/// Each size, for both kinds of prime.
fn cases<T: Copy, const N: usize>(sizes: [T; N]) -> impl Iterator<Item = (&'static str, T)> {
    [SHORT, LONG].into_iter().flat_map(move |kind| sizes.map(|size| (kind, size)))
}

/// In F_p[Y], by the number of terms.
#[divan::bench(args = cases([300, 1024, 3200]))]
fn polynomial_product(bencher: Bencher, (kind, len): (&str, usize)) {
    let (field, _, mut random) = setup(kind);
    let a = field.draw_many(len, &mut random);
    bencher.counter(len).bench_local(|| poly::mul(&field, &a, &a));
}

/// In F_p[[T]], eight at a time, by the number of terms.
#[divan::bench(args = cases([128, 300, 1024, 1100, 1800, 4000]))]
fn series_products(bencher: Bencher, (kind, len): (&str, usize)) {
    let (field, control, mut random) = setup(kind);
    let radix = Radix::series(&field, &control);
    let factors: Vec<Digits> = (0..=BATCH).map(|_| sample(&radix, LANES, len, &mut random)).collect();
    bencher.counter(BATCH * LANES * len).bench_local(|| drop(radix.lane_products(batch(&factors), len)));
}

/// In Z_P[Y]/w, by the degree of w and the number of P-adic digits.
#[divan::bench(args = cases([(108, 48), (288, 150), (640, 40), (720, 450), (1250, 160), (2048, 160)]), max_time = 0.5)]
fn products_modulo_w(bencher: Bencher, (kind, (degree, digits)): (&str, (usize, usize))) {
    let (field, control, mut random) = setup(kind);
    let radix = Radix::p_adic(&field, &control);
    let w = [field.draw_many(degree, &mut random), vec![1]].concat();
    let mut modulus = Modulus::new(&radix, &w, 0).expect("the sizes are small");
    modulus.prepare(&radix, digits).expect("nothing cancels it");
    let factors: Vec<Digits> = (0..=BATCH).map(|_| sample(&radix, degree, digits, &mut random)).collect();
    let ring = SeriesRing::quotient(&radix, &modulus);
    bencher.counter(BATCH * degree * digits).bench_local(|| drop(ring.products(batch(&factors), digits)));
}

fn batch(factors: &[Digits]) -> DotProducts<'_> {
    DotProducts::multiples(factors[0].view(), factors[1..].iter().map(Digits::view))
}

fn sample(radix: &Radix, count: usize, len: usize, random: &mut Random) -> Digits {
    let (mut digits, half) = (Digits::zeros(count.div_ceil(LANES), len), radix.base as i64 / 2);
    for (index, position) in (0..count).flat_map(|index| (0..len).map(move |position| (index, position))) {
        digits.set(index, position, random.random_range(-half..=half) as f64);
    }
    digits
}
