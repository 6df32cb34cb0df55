//! What follows from a solution: real points, critical values and proofs.
