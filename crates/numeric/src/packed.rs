//! A list of integers of like size, in less than half the memory of separate ones. It holds the centre of every disc.

use dashu_int::{IBig, Sign, UBig};
use runtime::Wire;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Packed {
    /// For each integer, whether it is negative, and then its magnitude from the lowest byte.
    bytes: Box<[u8]>,
    /// The bytes of one integer.
    width: usize,
}

impl Packed {
    pub(crate) fn new(integers: Vec<IBig>) -> Self {
        let parts = integers.into_iter().map(IBig::into_parts);
        let parts: Vec<_> = parts.map(|(sign, magnitude)| (sign, magnitude.to_le_bytes())).collect();
        let width = 1 + parts.iter().map(|(_, magnitude)| magnitude.len()).max().unwrap_or(0);
        let mut bytes = vec![0; width * parts.len()];
        for (slot, (sign, magnitude)) in bytes.chunks_exact_mut(width).zip(parts) {
            slot[0] = u8::from(sign == Sign::Negative);
            slot[1..][..magnitude.len()].copy_from_slice(&magnitude);
        }
        Self { bytes: bytes.into(), width }
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = IBig> {
        self.bytes.chunks_exact(self.width).map(|slot| {
            let sign = if slot[0] == 0 { Sign::Positive } else { Sign::Negative };
            IBig::from_parts(sign, UBig::from_le_bytes(&slot[1..]))
        })
    }
}

impl Wire for Packed {
    fn put(&self, bytes: &mut Vec<u8>) {
        (self.width, self.bytes.len()).put(bytes);
        bytes.extend_from_slice(&self.bytes);
    }

    fn take(bytes: &mut &[u8]) -> Option<Self> {
        let (width, length) = <(usize, usize)>::take(bytes)?;
        Some(Self { bytes: bytes.split_off(..length)?.into(), width })
    }
}
