//! What an answer rests on. No type here has a default, so whoever makes an answer must say what is known.

/// How sure it is that an answer misses nothing. Every command uses the same rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Certainty {
    /// Something may be missing.
    Unproved,
    /// Computations modulo independent random primes, or with independent random choices, agree on it.
    Probable,
    /// No choice of primes or random numbers could make it false.
    Proved,
}

impl Certainty {
    /// `"unproved"`, `"probable"` or `"proved"`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Unproved => "unproved",
            Self::Probable => "probable",
            Self::Proved => "proved",
        }
    }
}

/// Whether there are solutions beside the isolated ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent {
    Unknown,
    Finite(Certainty),
    /// With the dimension of the solution set, if that is known.
    Infinite(Option<usize>),
}

/// What is known about the solutions that a list of isolated points leaves out.
#[derive(Clone, Copy, Debug)]
pub struct Evidence {
    /// That no isolated point is missing.
    pub certainty: Certainty,
    pub extent: Extent,
}

impl Evidence {
    /// How sure it is that there is no other solution at all.
    pub fn exhaustiveness(self) -> Certainty {
        match self.extent {
            Extent::Finite(certainty) => certainty.min(self.certainty),
            _ => Certainty::Unproved,
        }
    }
}
