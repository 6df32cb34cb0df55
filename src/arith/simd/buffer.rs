//! Memory for lanes.

use std::ops::{Deref, DerefMut};

use super::Lane;

#[derive(Debug)]
pub(crate) struct Buffer(Vec<Lane>);

impl Buffer {
    /// Space whose content is arbitrary.
    pub(crate) fn new(len: usize) -> Self {
        Self(vec![Lane::ZERO; len])
    }
}

impl Deref for Buffer {
    type Target = [Lane];

    fn deref(&self) -> &[Lane] {
        &self.0
    }
}

impl DerefMut for Buffer {
    fn deref_mut(&mut self) -> &mut [Lane] {
        &mut self.0
    }
}
