//! From a task to its solution, over Q or over a prime field.

use kernels::{Prime, Random};
use model::Solution;
use runtime::Result;

use crate::task::Task;
use crate::{over_prime_field, over_rationals};

pub(crate) fn over_field(
    task: &Task,
    characteristic: Option<Prime>,
    random: &mut Random,
) -> Result<Solution> {
    let answer = match characteristic {
        None => over_rationals::solve(task, random)?,
        Some(prime) => over_prime_field::solve(task, prime, random)?,
    };
    task.solution(answer, characteristic)
}
