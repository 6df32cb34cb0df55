//! The images of a problem over Q: its points modulo random primes, compared until they can be trusted.
//!
//! A bad prime mostly loses or merges points, so the images with the greatest counts are kept. It can also lose or gain a
//! curve, so they must agree on that too.

use crate::setup::primes_needed;
use dashu_int::IBig;
use kernels::{Field, Prime, Random};
use model::Extent;
use model::engine::ModularSolution;
use model::engine::Witnesses;
use model::parametrization::IntegerParametrization;
use runtime::{Result, StepError, StepResult};

use crate::task::Task;

/// If this many primes in a row show less than the best image, that image is doubted.
const MOST_DISSENTING: usize = 4;
/// Medium primes that are tried when no other can be lifted from. An input can be made so that all are bad.
const MEDIUM_PRIMES: usize = 3;

pub(crate) struct Image {
    pub(crate) field: Field,
    pub(crate) solution: ModularSolution,
}

pub(crate) struct Images {
    /// At least one, all with the same counts.
    trusted: Vec<Image>,
    /// The points modulo a short prime, where they are cheapest to find and to lift, or else a medium one. Such
    /// primes are too few for this image to be trusted.
    small: Option<Image>,
    medium_primes_left: usize,
    /// Long primes that only counted the points, where the one trusted image is at a short prime.
    witnesses: Option<Witnesses>,
}

impl Images {
    /// One image that is certain or confirmed, or images with the same counts modulo enough long primes.
    pub(crate) fn new(task: &Task, begins_short: bool, random: &mut Random) -> StepResult<Self> {
        let needed = primes_needed(task.constant_bits);
        let mut images =
            Self { trusted: Vec::new(), small: None, witnesses: None, medium_primes_left: MEDIUM_PRIMES };
        if begins_short && let Some(prime) = task.solver.draw_short_prime(random) {
            images.solve_small(task, Field::short(prime), random)?;
        }
        if let Some(Image { solution, .. }) = &images.small
            && solution.is_all_simple()
        {
            let is_certain = task.is_certain(solution);
            if !is_certain {
                images.witnesses =
                    task.solver.witnesses(solution.points.len(), needed, random, task.control)?;
            }
            if is_certain || images.witnesses.is_some() {
                images.trusted.extend(images.small.take());
                return Ok(images);
            }
        }
        // The list starts again only after one of the finitely many bad primes.
        while images.trusted.len() < needed
            && !images.get(0).is_some_and(|image| task.is_certain(&image.solution))
        {
            images.add(task, random)?;
        }
        Ok(images)
    }

    pub(crate) fn first(&self) -> &Image {
        &self.trusted[0]
    }

    pub(crate) fn get(&self, index: usize) -> Option<&Image> {
        self.trusted.get(index)
    }

    /// What lies beside the points, as far as enough primes agree. One image that attains the bound is no witness of that.
    pub(crate) fn extent(&self) -> Extent {
        match (&self.witnesses, &self.trusted[..]) {
            (Some(witnesses), _) => witnesses.extent,
            (None, [first, others @ ..]) if !others.is_empty() => {
                let is_common = others.iter().all(|other| other.solution.extent == first.solution.extent);
                if is_common { first.solution.extent } else { Extent::Unknown }
            }
            _ => Extent::Unknown,
        }
    }

    /// Whether the answer, modulo each long prime that it rests on, has the points that were found or counted there.
    pub(crate) fn agree_with(
        &self,
        task: &Task,
        answer: &IntegerParametrization,
        form: &[IBig],
    ) -> StepResult<bool> {
        let control = task.control;
        for Image { field, solution } in self.trusted.iter().filter(|image| !image.field.is_short()) {
            if answer.monic_modulo(field, control)?
                != Some(solution.points.kronecker(field, &field.integers(form), control)?)
            {
                return Ok(false);
            }
        }
        for &prime in self.witnesses.iter().flat_map(|witnesses| &witnesses.primes) {
            if task.substitute_modulo(answer, form, &Field::new(prime))?.is_none() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Adds an image at a new prime, with no lower counts than the others. One with greater counts replaces them.
    pub(crate) fn add(&mut self, task: &Task, random: &mut Random) -> StepResult<()> {
        for _ in 0..MOST_DISSENTING {
            let prime = task.solver.draw_long_prime(random);
            if self.trusted.iter().any(|image| image.field.prime() == prime) {
                continue;
            }
            // The field is dropped here, so that the NTT tables cached for the branches are freed before the lift.
            let solution = task.solve_modulo(&Field::new(prime), random)?;
            let (counts, best) = (solution.counts(), self.get(0).map(|best| best.solution.counts()));
            if best.as_ref().is_some_and(|best| *best != counts) {
                task.control.retry_counts.count_retry();
            }
            if best.is_none_or(|best| best <= counts) {
                self.trusted.retain(|Image { solution: known, .. }| {
                    known.counts() == counts && is_alike(known, &solution)
                });
                self.trusted.push(Image { field: Field::new(prime), solution });
                return Ok(());
            }
        }
        Err(StepError::Unlucky("the primes did not agree"))
    }

    /// Whether [`Self::liftable`] has the trusted counts, is separated by `form`, and has a P-adic arithmetic.
    pub(crate) fn find_liftable(&mut self, task: &Task, form: &[IBig], random: &mut Random) -> Result<bool> {
        // Each round uses up a medium prime.
        loop {
            if let Some(Image { field, solution }) = &self.small {
                if solution.counts() == self.first().solution.counts()
                    && solution.points.is_separated_by(field, &field.integers(form), task.control)?
                {
                    return Ok(true);
                }
                task.control.retry_counts.count_fallback();
                self.small = None;
            }
            if self.first().field.can_lift() || self.medium_primes_left == 0 {
                return Ok(self.first().field.can_lift());
            }
            self.medium_primes_left -= 1;
            self.solve_small(task, Field::medium(Prime::random_medium(random)), random)?;
        }
    }

    pub(crate) fn liftable(&self) -> &Image {
        self.small.as_ref().unwrap_or(self.first())
    }

    fn solve_small(&mut self, task: &Task, field: Field, random: &mut Random) -> Result<()> {
        match task.solve_modulo(&field, random) {
            Ok(solution) => self.small = Some(Image { field, solution }),
            Err(StepError::Fatal(error)) => return Err(error),
            Err(_) => task.control.retry_counts.count_fallback(),
        }
        Ok(())
    }
}

/// Whether neither contradicts what the other says about curves.
fn is_alike(a: &ModularSolution, b: &ModularSolution) -> bool {
    a.extent == b.extent || a.extent == Extent::Unknown || b.extent == Extent::Unknown
}
