//! A family's polynomials in postfix notation, from which a host builds its own expressions with a stack.
//!
//! The words are: an integer; `#k` for the parameter k, from 0; `+n` and `*n` for the sum and the product of the
//! last n values; `^k` for a power; `/` for a quotient; `rk` for the positive or principal root of degree k; and `I`.

use algebra::Expr;
use algebra::multivariate::Factored;

use super::Family;

impl Family {
    /// A polynomial in the symbols.
    #[doc(hidden)]
    pub fn postfix(&self, polynomial: &Expr) -> String {
        let mut constants: Vec<String> = Vec::new();
        for radical in &self.radicals.0 {
            let root = || format!("{} r{}", sum(&radical.power, &constants), radical.degree);
            constants.push(if radical.is_real() { root() } else { "I".to_owned() });
        }
        let parameters = (0..self.parameters.len()).map(|position| format!("#{position}"));
        sum(polynomial, &parameters.chain(constants).collect::<Vec<_>>())
    }

    pub(super) fn product_postfix(&self, product: &Factored) -> String {
        let powers =
            product.factors.iter().map(|(factor, exponent)| format!(" {} ^{exponent}", self.postfix(factor)));
        format!("{}{} *{}", product.unit, powers.collect::<String>(), product.factors.len() + 1)
    }
}

fn sum(polynomial: &Expr, atoms: &[String]) -> String {
    let mut words = String::new();
    for (monomial, coefficient) in polynomial.terms() {
        let powers =
            monomial.iter().map(|&(atom, exponent)| format!(" {} ^{exponent}", atoms[atom as usize]));
        words += &format!("{coefficient}{} *{} ", powers.collect::<String>(), monomial.len() + 1);
    }
    if words.is_empty() { "0".to_owned() } else { format!("{words}+{}", polynomial.terms().len()) }
}
