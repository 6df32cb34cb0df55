//! Following branches from T = 0 to T = 1.
