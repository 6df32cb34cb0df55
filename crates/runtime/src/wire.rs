//! Values as bytes, for messages between ranks and for checkpoints.
//!
//! Numbers are little-endian, and a list begins with its length in eight bytes. Checkpoints are stored this way, so the
//! forms of words, doubles, lists, options and tuples must never change.

use dashu_int::{IBig, Sign, UBig};

pub trait Wire: Sized {
    fn put(&self, bytes: &mut Vec<u8>);

    /// Reads a value from the front. `None` if the bytes hold none.
    fn take(bytes: &mut &[u8]) -> Option<Self>;

    fn encoded(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        self.put(&mut bytes);
        bytes
    }

    /// `None` unless the bytes hold a value and nothing more.
    fn decoded(mut bytes: &[u8]) -> Option<Self> {
        Self::take(&mut bytes).filter(|_| bytes.is_empty())
    }
}

/// Implements [`Wire`] for a struct, as its fields in turn.
#[macro_export]
macro_rules! wire_struct {
    ($type:ty { $($field:tt),+ }) => {
        impl $crate::Wire for $type {
            fn put(&self, bytes: &mut Vec<u8>) {
                $($crate::Wire::put(&self.$field, bytes);)+
            }

            fn take(bytes: &mut &[u8]) -> Option<Self> {
                Some(Self { $($field: $crate::Wire::take(bytes)?),+ })
            }
        }
    };
}

macro_rules! wire_numbers {
    ($($type:ty),+) => {$(
        impl Wire for $type {
            fn put(&self, bytes: &mut Vec<u8>) {
                bytes.extend_from_slice(&self.to_le_bytes());
            }

            fn take(bytes: &mut &[u8]) -> Option<Self> {
                Some(Self::from_le_bytes(bytes.split_off(..size_of::<Self>())?.try_into().ok()?))
            }
        }
    )+};
}
wire_numbers!(u8, u32, u64, i64, f64);

macro_rules! wire_through {
    ($($type:ty => $word:ty),+) => {$(
        impl Wire for $type {
            fn put(&self, bytes: &mut Vec<u8>) {
                (*self as $word).put(bytes);
            }

            fn take(bytes: &mut &[u8]) -> Option<Self> {
                <$word>::take(bytes)?.try_into().ok()
            }
        }
    )+};
}
wire_through!(usize => u64, isize => i64);

impl Wire for bool {
    fn put(&self, bytes: &mut Vec<u8>) {
        bytes.push(u8::from(*self));
    }

    fn take(bytes: &mut &[u8]) -> Option<Self> {
        u8::take(bytes).filter(|&byte| byte < 2).map(|byte| byte == 1)
    }
}

impl<T: Wire> Wire for Option<T> {
    fn put(&self, bytes: &mut Vec<u8>) {
        self.is_some().put(bytes);
        self.iter().for_each(|value| value.put(bytes));
    }

    fn take(bytes: &mut &[u8]) -> Option<Self> {
        if bool::take(bytes)? { T::take(bytes).map(Some) } else { Some(None) }
    }
}

impl<T: Wire> Wire for Vec<T> {
    fn put(&self, bytes: &mut Vec<u8>) {
        self.len().put(bytes);
        self.iter().for_each(|value| value.put(bytes));
    }

    fn take(bytes: &mut &[u8]) -> Option<Self> {
        // Every value has a byte, so a damaged length cannot ask for much memory.
        let length = usize::take(bytes).filter(|&length| length <= bytes.len())?;
        let mut list = Self::with_capacity(length);
        for _ in 0..length {
            list.push(T::take(bytes)?);
        }
        Some(list)
    }
}

impl<A: Wire, B: Wire> Wire for (A, B) {
    fn put(&self, bytes: &mut Vec<u8>) {
        self.0.put(bytes);
        self.1.put(bytes);
    }

    fn take(bytes: &mut &[u8]) -> Option<Self> {
        Some((A::take(bytes)?, B::take(bytes)?))
    }
}

impl Wire for IBig {
    fn put(&self, bytes: &mut Vec<u8>) {
        let (sign, magnitude) = self.clone().into_parts();
        (sign == Sign::Negative, magnitude.to_le_bytes().into_vec()).put(bytes);
    }

    fn take(bytes: &mut &[u8]) -> Option<Self> {
        let (is_negative, length) = Wire::take(bytes)?;
        let magnitude = UBig::from_le_bytes(bytes.split_off::<std::ops::RangeTo<usize>>(..length)?);
        Some(if is_negative { -Self::from(magnitude) } else { magnitude.into() })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_come_back_and_no_shorter_or_longer_text_does() {
        type Value = (Vec<IBig>, (Vec<Option<f64>>, (bool, isize)));
        let integers = [0, -1, 255, -256, i128::MIN].map(|it| IBig::from(it).pow(3));
        let value: Value = (integers.to_vec(), (vec![Some(-0.5), None], (true, -3)));
        let bytes = value.encoded();
        assert_eq!(Value::decoded(&bytes), Some(value));
        assert!((0..bytes.len()).all(|length| Value::decoded(&bytes[..length]).is_none()));
        assert_eq!(u8::decoded(&[1, 2]), None);
        assert_eq!(Vec::<u64>::decoded(&[255; 16]), None);
    }
}
