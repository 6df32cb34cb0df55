//! Values of options that carry a unit.

use std::time::Duration;

fn split_unit(text: &str) -> Option<(f64, String)> {
    let number = text.trim_end_matches(char::is_alphabetic);
    let value: f64 = number.trim().parse().ok()?;
    (value > 0.0 && value.is_finite()).then(|| (value, text[number.len()..].to_lowercase()))
}

/// Seconds, unless a unit follows.
pub fn duration(text: &str) -> Option<Duration> {
    let (value, unit) = split_unit(text)?;
    let seconds = match unit.as_str() {
        "ms" => 0.001,
        "" | "s" => 1.0,
        "m" | "min" => 60.0,
        "h" => 3600.0,
        "d" => 86400.0,
        _ => return None,
    };
    Some(Duration::try_from_secs_f64(value * seconds).unwrap_or(Duration::MAX))
}

/// Bytes, unless a unit follows. Units are powers of 1024, as in the library's messages.
pub fn bytes(text: &str) -> Option<u64> {
    let (value, unit) = split_unit(text)?;
    let power = match unit.as_str() {
        "" | "b" => 0,
        "k" | "kb" | "kib" => 1,
        "m" | "mb" | "mib" => 2,
        "g" | "gb" | "gib" => 3,
        "t" | "tb" | "tib" => 4,
        _ => return None,
    };
    Some((value * 1024f64.powi(power)) as u64)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn units_scale_the_value() {
        assert_eq!(duration("2.5"), Some(Duration::from_millis(2500)));
        assert_eq!(duration("10m"), Some(Duration::from_secs(600)));
        assert_eq!(bytes("1.5 GB"), Some(3 << 29));
        assert_eq!(bytes("4096"), Some(4096));
        for bad in ["", "0", "-1", "inf", "NaN", "3 apples", "G"] {
            assert_eq!((duration(bad), bytes(bad)), (None, None), "{bad}");
        }
    }
}
