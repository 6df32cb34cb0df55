//! The paper's local dimension test (Section 2), offered on its own.

use dashu_ratio::RBig;
use homotopy::local_multiplicity;
use kernels::Rationals;
use kernels::big::inner_rational;
use model::problem::{System, indices};
use model::{Node, Program};
use num_rational::BigRational;
use runtime::{Control, Error, Options, Result, Stage};

/// The answer of [`local_dimension`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LocalDimension {
    /// The point is isolated, with this multiplicity.
    Isolated(usize),
    /// The point is not isolated, or its multiplicity is above the bound.
    NotIsolatedOrAboveBound,
}

/// The local dimension test, exactly over Q. The polynomials must vanish at the point.
pub fn local_dimension(
    program: &Program,
    polynomials: &[Node],
    point: &[BigRational],
    bound: usize,
    options: &Options,
) -> Result<LocalDimension> {
    Control::run(options, |control| {
        control.enter(Stage::Clean);
        let (coordinates, variables) = (point.len(), program.variables().len());
        if coordinates != variables {
            return Err(Error::input(format!(
                "the point has {coordinates} coordinates, but there are {variables} variables"
            )));
        }
        if options.characteristic != 0 {
            return Err(Error::input("the local dimension test is over Q; the characteristic must be 0"));
        }
        let point: Vec<RBig> = point.iter().map(inner_rational).collect::<Result<_>>()?;
        let system = System::of_equations(
            &program.operations,
            &indices(program, polynomials, "polynomial")?,
            None,
            None,
            control,
        )?;
        if let Some(position) =
            system.evaluate(&Rationals, &point, control)?.1.iter().position(|value| !value.is_zero())
        {
            return Err(Error::input(format!("polynomial {} does not vanish at the point", position + 1)));
        }
        let multiplicity = local_multiplicity(&Rationals, &system, &point, bound, control)?;
        Ok(multiplicity.map_or(LocalDimension::NotIsolatedOrAboveBound, LocalDimension::Isolated))
    })
}
