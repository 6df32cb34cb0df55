//! From one prime to Q.
