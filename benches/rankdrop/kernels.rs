//! The products that the branches and the lift spend their time in.

use std::hint::black_box;
use std::time::{Duration, Instant};

use rand::SeedableRng;

use crate::Options;
use crate::arith::series::{Digits, Modulus, Radix, SeriesRing, Sums};
use crate::arith::{Field, LANES, Prime, Random, poly};
use crate::control::Control;

/// Products come in batches with a shared factor, as they do in a solve.
const BATCH: usize = 6;

pub fn run(word: &str) {
    let random = &mut Random::seed_from_u64(0);
    let (field, control) = (Field::new(Prime::random(random)), Control::new(&Options::new().threads(1)));
    let (series, p_adic) = (Radix::series(&field, &control), Radix::p_adic(&field, &control));
    for len in [300, 1024, 3200] {
        let a = field.draw_many(len, random);
        report(word, &format!("kernel polynomial product, {len} terms"), len, || poly::mul(&field, &a, &a));
    }
    for len in [128, 300, 1024, 1100, 1800, 4000] {
        let factors: Vec<Digits> = (0..=BATCH).map(|_| sample(&field, LANES, len, random)).collect();
        let name = format!("kernel series product, {len} terms");
        report(word, &name, BATCH * LANES * len, || series.lane_products(batch(&factors), len));
    }
    for (degree, digits) in [(108, 48), (288, 150), (640, 40), (720, 450), (1250, 160), (2048, 160)] {
        let name = format!("kernel product modulo w, degree {degree}, {digits} digits");
        if !name.contains(word) {
            continue;
        }
        let w = [field.draw_many(degree, random), vec![1]].concat();
        let mut modulus = Modulus::new(&p_adic, &w, 0).expect("the sizes are small");
        modulus.prepare(&p_adic, digits).expect("nothing cancels it");
        let factors: Vec<Digits> = (0..=BATCH).map(|_| sample(&field, degree, digits, random)).collect();
        let ring = SeriesRing::quotient(&p_adic, &modulus);
        report(word, &name, BATCH * degree * digits, || ring.products(batch(&factors), digits));
    }
}

fn batch(factors: &[Digits]) -> Sums<'_> {
    Sums::multiples(factors[0].view(), factors[1..].iter().map(Digits::view))
}

fn sample(field: &Field, count: usize, len: usize, random: &mut Random) -> Digits {
    let mut digits = Digits::zeros(count.div_ceil(LANES), len);
    for (index, position) in (0..count).flat_map(|index| (0..len).map(move |position| (index, position))) {
        digits.set(index, position, field.balanced(field.draw(random)));
    }
    digits
}

/// Prints the best of several runs, since noise only adds time.
fn report<T>(word: &str, name: &str, digits: usize, work: impl Fn() -> T) {
    if !name.contains(word) {
        return;
    }
    let (began, mut best, mut runs) = (Instant::now(), Duration::MAX, 0);
    while runs < 3 || began.elapsed() < Duration::from_millis(300) {
        let run_began = Instant::now();
        black_box(work());
        (best, runs) = (best.min(run_began.elapsed()), runs + 1);
    }
    println!("{name:58} {:8.2} ns a digit", best.as_secs_f64() * 1e9 / digits as f64);
}
