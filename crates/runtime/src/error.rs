//! The one error type of the library.

use std::fmt;

/// The result of anything in rankdrop that can fail.
pub type Result<T> = std::result::Result<T, Error>;

/// How a refusal by the option ends.
pub(crate) const RAISE_MEMORY_LIMIT: &str = "the option memory-limit raises it";
/// How a refusal by the system begins.
const OUT_OF_MEMORY: &str = "out of memory: ";

/// What a caller can do about an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input or an option is wrong.
    Input,
    /// A limit on time, memory or size was reached.
    Limit,
    /// The caller cancelled the work.
    Cancelled,
    /// A fault in rankdrop; no answer is given in place of a doubtful one.
    Internal,
}

/// A failure, with a message that names its cause and place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    message: String,
}

impl Error {
    /// The kind of failure.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The message for the user.
    pub fn message(&self) -> &str {
        &self.message
    }

    #[doc(hidden)]
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        let message = message.into();
        Self { kind, message }
    }

    #[doc(hidden)]
    pub fn input(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Input, message)
    }

    #[doc(hidden)]
    pub fn limit(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Limit, message)
    }

    #[doc(hidden)]
    pub fn internal(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Internal, message)
    }

    /// The system's limit was reached, which no option raises.
    pub(crate) fn out_of_memory(cause: impl fmt::Display) -> Self {
        Self::limit(format!("{OUT_OF_MEMORY}{cause}; see ulimit -v"))
    }

    /// Whether more memory would help.
    #[doc(hidden)]
    pub fn is_about_memory(&self) -> bool {
        self.kind == ErrorKind::Limit
            && [RAISE_MEMORY_LIMIT, OUT_OF_MEMORY].iter().any(|text| self.message.contains(text))
    }

    /// Puts the place, such as a matrix entry, before the message.
    #[doc(hidden)]
    pub fn at(self, place: impl fmt::Display) -> Self {
        Self::new(self.kind, format!("{place}: {}", self.message))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

/// Why a step of the solver did not finish.
#[derive(Debug)]
pub enum StepError {
    /// A random choice or the prime was bad, as the text says; new ones will do.
    Unlucky(&'static str),
    /// A zero divisor showed this proper factor of an algebra's modulus.
    Split(Vec<u64>),
    Fatal(Error),
}

/// The result of a step that can be tried again.
pub type StepResult<T> = std::result::Result<T, StepError>;

impl From<Error> for StepError {
    fn from(error: Error) -> Self {
        Self::Fatal(error)
    }
}

impl From<StepError> for Error {
    fn from(error: StepError) -> Self {
        match error {
            StepError::Unlucky(cause) => {
                Self::internal(format!("every attempt failed; in the last, {cause}"))
            }
            StepError::Split(_) => Self::internal("every attempt failed; the last met a zero divisor"),
            StepError::Fatal(error) => error,
        }
    }
}
