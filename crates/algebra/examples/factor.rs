//! Factors polynomials for benches/peers/factor.py, on one thread.
//!
//! A line of input has the characteristic and then the coefficients. Its line of output has the seconds, and then
//! each factor's multiplicity and coefficients, after a semicolon.

use std::time::Instant;

use dashu_int::IBig;
use kernels::{Field, Prime, poly};
use rankdrop_algebra::factor::{factor, modular};
use runtime::{Control, Options};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let control = Control::new(&Options::new().threads(1));
    for line in std::io::stdin().lines() {
        let numbers: Vec<IBig> = line?.split_whitespace().map(str::parse).collect::<Result<_, _>>()?;
        let began = Instant::now();
        let factors = match Prime::new(u64::try_from(&numbers[0])?) {
            None => factor(&numbers[1..], &control)?,
            Some(p) => modular::factor(&Field::new(p), &poly::trimmed(p.integers(&numbers[1..])), &control)?
                .into_iter()
                .map(|(factor, multiplicity)| (factor.into_iter().map(IBig::from).collect(), multiplicity))
                .collect(),
        };
        print!("{}", began.elapsed().as_secs_f64());
        for (factor, multiplicity) in factors {
            print!("; {multiplicity} {}", factor.iter().map(IBig::to_string).collect::<Vec<_>>().join(" "));
        }
        println!();
    }
    Ok(())
}
