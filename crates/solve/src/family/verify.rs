//! Checks a family by the exact verification of its members.

use dashu_ratio::RBig;
use model::Problem;
use rand::RngExt;
use runtime::{Control, Options, Result, Stage};

use super::Family;
use crate::proof::judge;
use crate::setup::seeded;
use crate::{Verdict, Verification};

const MEMBERS: usize = 2;
/// Of a random value. A wrong formula of degree d holds there with a chance of at most d/2^40.
const BITS: u32 = 40;

/// Checks `family` against `problem`. Without parameters this is [`crate::verify`] for the problem and its conjugates.
/// With them, random members are verified exactly and solved afresh, so the verdict is at best [`Verdict::Probable`].
/// The exceptional values are not checked.
pub fn verify_family(problem: &Problem, family: &Family, options: &Options) -> Result<Verification> {
    Control::run(options, |control| {
        control.enter(Stage::Verify);
        let refuted = |reason: String| Ok(Verification { verdict: Verdict::Refuted, reason });
        for (kind, theirs, ours) in [
            ("variables", problem.variables(), family.variables()),
            ("parameters", problem.parameters(), family.parameters()),
            ("constants", problem.constants(), &family.constants()),
        ] {
            if ours != theirs {
                return refuted(format!(
                    "the result has the {kind} {ours:?}, but the problem has {theirs:?}"
                ));
            }
        }
        // The values depend on the family too, so none can be made to fit them.
        let mut random =
            seeded(&options.clone().seed(options.seed ^ family.fingerprint()), &problem.operations);
        for _ in 0..MEMBERS {
            let values: Vec<RBig> =
                family.parameters.iter().map(|_| random.random_range(1..1u64 << BITS).into()).collect();
            let at = || {
                Vec::from_iter(
                    family.parameters.iter().zip(&values).map(|(name, value)| format!("{name} = {value}")),
                )
                .join(", ")
            };
            let member = match family.member(&values, control)? {
                Ok(member) => member.with_conjugates(false, control)?,
                Err(why) => return refuted(format!("at random values, {why}")),
            };
            let (verification, _) = judge(&problem.with_conjugates_at(&values), &member, options, control)?;
            match verification.verdict {
                _ if values.is_empty() => return Ok(verification),
                Verdict::Refuted => return refuted(format!("at {}, {}", at(), verification.reason)),
                Verdict::Complete => {}
                _ if super::generic::is_confirmed(family, problem, options, &mut random, control)? => {}
                _ => {
                    return refuted(
                        "members that were solved afresh have other points or multiplicities".to_owned(),
                    );
                }
            }
        }
        let reason = format!(
            "at {MEMBERS} random values of the parameters the points solve the problem exactly, and none was found \
             missing; the exceptional values were not checked"
        );
        Ok(Verification { verdict: Verdict::Probable, reason })
    })
}

impl Family {
    fn fingerprint(&self) -> u64 {
        let mut hasher = std::hash::DefaultHasher::new();
        self.coefficients().chain(&self.exceptional).for_each(|it| std::hash::Hash::hash(it, &mut hasher));
        std::hash::Hasher::finish(&hasher)
    }
}
